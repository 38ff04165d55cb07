#pragma once

#include <string>
#include <vector>

namespace tailfit::bench
{
/** Each prints Markdown to standard output at once, so that a long run shows its progress. */
void printHeader(const std::vector<std::string>& titles);
void printRow(const std::vector<std::string>& cells);
void printParagraph(const std::string& text);

std::string fixed(double value, int numDecimals, const char* unit = "");

/** With two or three significant digits. */
std::string percent(double share);
std::string megabytes(size_t bytes);
std::string milliseconds(double seconds);
} // namespace tailfit::bench
