#pragma once

#include "Dsp/Error.h"

#include <array>
#include <initializer_list>
#include <span>
#include <string>

namespace tailfit
{
/** A list that holds its items in place, so that copying or destroying it never allocates or
    frees. */
template <typename Item, size_t capacity>
class BoundedList
{
public:
    /** Throws Error unless there are from 1 to `capacity` items. */
    constexpr BoundedList(std::span<const Item> source) : count(source.size())
    {
        if (count == 0 || count > capacity)
            throw Error("there must be from 1 to " + std::to_string(capacity) + " positions, not " +
                        std::to_string(count));
        for (size_t i = 0; i < count; ++i)
            items[i] = source[i];
    }

    constexpr BoundedList(std::initializer_list<Item> source)
        : BoundedList(std::span(source.begin(), source.size()))
    {
    }

    constexpr std::span<const Item> view() const { return {items.data(), count}; }

    bool operator==(const BoundedList&) const = default;

private:
    size_t count;
    std::array<Item, capacity> items{};
};
} // namespace tailfit
