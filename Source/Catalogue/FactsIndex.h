#pragma once

#include "Catalogue/Entry.h"

#include <map>

namespace tailfit
{
/** The facts of files by their stamps, which the cache keeps from one run to the next. */
using FactsIndex = std::map<uint64_t, Facts>;

FactsIndex readFactsIndex();

/** If two programs add at the same moment, what one adds is only read again later. */
void addToFactsIndex(const FactsIndex& added);
} // namespace tailfit
