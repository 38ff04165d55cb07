#pragma once

#include <filesystem>

namespace tailfit::bench
{
// Each prints one Markdown table of docs/reference/spatial-accuracy.md.

void printLayoutTable();
void printSpacedPairTable();
void printCoincidentPairTable();
void printArrayDelayTable();
void printArrayCoherenceTable();
void printDesignTable();
void printMorphTable();
void printImageSourceTable();

/** For each file in the folder whose name ends in "_bformat". They must be FuMa. */
void printBFormatTable(const std::filesystem::path& folder);
} // namespace tailfit::bench
