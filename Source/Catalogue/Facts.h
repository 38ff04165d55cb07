#pragma once

#include "Catalogue/Entry.h"

namespace tailfit
{
/** The partner may be null. */
Facts factsOf(const Room& room, const Room* partner, const Controls& controls);
Facts factsOf(const Preset& preset);

/** As Presets/descriptions.tsv lists them. */
Facts factsOf(const FactoryRoom& room);

/** Reads the entry's file, which takes milliseconds for a preset and tens of them for a response.
    A response is not fitted. A file that cannot be used has no time. */
Facts readFacts(const Entry& entry);

/** The words by which a search finds such a sound, such as "long dark". */
std::string soundWords(const Facts& facts);
} // namespace tailfit
