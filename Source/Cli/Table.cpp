#include "Cli/Table.h"

#include "Files/Text.h"

#include <algorithm>
#include <cmath>

namespace tailfit::cli
{
namespace
{
/** Puts an apostrophe before text that a spreadsheet would run. That includes text after a
    semicolon, which starts a new cell in some locales. */
std::string escapeFormulas(std::string_view text)
{
    std::string safe;
    auto startsCell = true;
    for (const auto letter : text)
    {
        if (startsCell && std::string_view("=+-@").find(letter) != std::string_view::npos)
            safe += '\'';
        startsCell = letter == ';' || (startsCell && (letter == ' ' || letter == '"'));
        safe += letter;
    }
    return safe;
}

std::string csvField(std::string_view text)
{
    auto plain = escapeFormulas(oneLine(text));
    if (plain.find_first_of(",;\"") == std::string::npos)
        return plain;

    std::string quoted = "\"";
    for (const auto letter : plain)
        quoted.append(letter == '"' ? 2 : 1, letter);
    return quoted + '"';
}
} // namespace

std::string alignedTable(const std::vector<Row>& rows, size_t numTextColumns)
{
    std::vector<size_t> widths;
    for (const auto& row : rows)
    {
        widths.resize(std::max(widths.size(), row.size()));
        for (size_t i = 0; i < row.size(); ++i)
            widths[i] = std::max(widths[i], numCharactersIn(oneLine(row[i])));
    }

    std::string text;
    for (const auto& row : rows)
    {
        std::string line;
        for (size_t i = 0; i < row.size(); ++i)
        {
            const auto shown = oneLine(row[i]);
            const std::string padding(widths[i] - numCharactersIn(shown), ' ');
            line.append(i < numTextColumns ? shown + padding : padding + shown).append("  ");
        }
        text.append(line, 0, line.find_last_not_of(' ') + 1).append("\n");
    }
    return text;
}

std::string csvTable(const std::vector<Row>& rows, size_t firstNumberColumn, size_t endNumberColumn)
{
    std::string text(utf8ByteOrderMark);
    for (const auto& row : rows)
        for (size_t i = 0; i < row.size(); ++i)
            text.append(i >= firstNumberColumn && i < endNumberColumn ? row[i] : csvField(row[i]))
                .append(i + 1 == row.size() ? "\r\n" : ",");
    return text;
}

std::vector<Row> parseCsv(std::string_view text)
{
    if (text.starts_with(utf8ByteOrderMark))
        text.remove_prefix(utf8ByteOrderMark.size());

    std::vector<Row> rows;
    auto isQuoted = false;
    auto previous = '\n';
    for (const auto letter : text)
    {
        if (previous == '\n' && !isQuoted)
            rows.emplace_back(1);
        if (letter == '"')
            isQuoted = !isQuoted;

        if (letter == ',' && !isQuoted)
            rows.back().emplace_back();
        else if (letter == '"' ? isQuoted && previous == '"'
                               : isQuoted || (letter != '\r' && letter != '\n'))
            rows.back().back() += letter;
        previous = letter;
    }
    return rows;
}

std::string numberCell(std::optional<double> value, int decimals, std::string_view placeholder)
{
    if (!value || !std::isfinite(*value))
        return std::string(placeholder);

    auto text = withDecimals(*value, decimals);
    if (decimals > 0)
    {
        if (text.find('.') == std::string::npos)
            text += '.';
        text.resize(text.find('.') + 1 + static_cast<size_t>(decimals), '0');
    }
    return text;
}

std::string frequencyCell(double hz)
{
    return hz < 1000 ? withDigits(hz, 3) : withDigits(hz / 1000, 3) + "k";
}
} // namespace tailfit::cli
