#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>

namespace tailfit
{
/** A position in a table: the entry before it, and the fraction of the way to the next. */
struct TablePosition
{
    size_t index;
    double fraction;
};

/** The table needs two entries, and the position must not be negative. A position past the last
    entry gives a fraction above 1. */
inline TablePosition locateInTable(size_t size, double position)
{
    // Conversions between double and a signed integer are faster than those to an unsigned one.
    const auto index = std::min(static_cast<ptrdiff_t>(position), static_cast<ptrdiff_t>(size) - 2);
    return {static_cast<size_t>(index), position - static_cast<double>(index)};
}

/** Reads a table by linear interpolation. Past its end, the line through the last two entries goes
    on. */
template <typename Table>
double interpolateTable(const Table& table, double position)
{
    const auto [index, fraction] = locateInTable(std::size(table), position);
    return table[index] + (table[index + 1] - table[index]) * fraction;
}
} // namespace tailfit
