#include "Table.h"

#include <iomanip>
#include <iostream>
#include <sstream>

namespace tailfit::bench
{
void printHeader(const std::vector<std::string>& titles)
{
    std::cout << '\n';
    printRow(titles);
    std::cout << "|---|";
    for (size_t column = 1; column < titles.size(); ++column)
        std::cout << "--:|";
    std::cout << '\n';
}

void printRow(const std::vector<std::string>& cells)
{
    for (const auto& cell : cells)
        std::cout << "| " << cell << ' ';
    std::cout << "|\n" << std::flush;
}

void printParagraph(const std::string& text)
{
    std::cout << '\n' << text << '\n' << std::flush;
}

std::string fixed(double value, int numDecimals, const char* unit)
{
    std::ostringstream text;
    text << std::fixed << std::setprecision(numDecimals) << value << unit;
    return text.str();
}

std::string percent(double share)
{
    return fixed(100 * share, share < 0.002 ? 3 : share < 0.02 ? 2 : share < 0.2 ? 1 : 0, "%");
}

std::string megabytes(size_t bytes)
{
    return fixed(static_cast<double>(bytes) / 1e6, 1, " MB");
}

std::string milliseconds(double seconds)
{
    return fixed(1000 * seconds, seconds < 0.02 ? 1 : 0, " ms");
}
} // namespace tailfit::bench
