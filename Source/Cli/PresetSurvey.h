#pragma once

#include "Catalogue/Filter.h"

namespace tailfit::cli
{
/** Returns what the filter lists, after reading times that the cache lacks. To sort by decay it
    reads them all. Otherwise it reads for a moment, and prints a note if any are left. */
std::vector<Entry> surveyedEntries(const Filter& filter);
} // namespace tailfit::cli
