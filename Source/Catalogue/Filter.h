#pragma once

#include "Catalogue/Entry.h"

#include <span>

namespace tailfit
{
/** A part of the catalogue. */
struct Group
{
    enum class Kind
    {
        all,
        mine, // The user's preset folder.
        favourites,
        category,
        folder
    };

    Kind kind = Kind::all;

    /** The category, or the path of the joined folder. */
    std::string name = {};

    bool holds(const Entry& entry) const;
    bool operator==(const Group&) const = default;
};

enum class SortBy
{
    category, // Or, during a search, the best match first.
    name,
    kind,
    decay
};

/** Which entries are listed, and in what order. */
struct Filter
{
    Group group = {};

    /** These are empty for any. */
    std::string tag = {}, search = {};
    SortBy sortBy = SortBy::category;
    bool isDescending = false;

    /** Entries with no known time come last in either order of decay. */
    std::vector<Entry> apply(std::span<const Entry> entries) const;
    bool operator==(const Filter&) const = default;
};
} // namespace tailfit
