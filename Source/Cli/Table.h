#pragma once

#include <optional>
#include <string>
#include <vector>

namespace tailfit::cli
{
inline constexpr std::string_view utf8ByteOrderMark = "\xef\xbb\xbf";

using Row = std::vector<std::string>;

/** Pads the columns to equal widths. The first numTextColumns are left-aligned, the rest right. */
std::string alignedTable(const std::vector<Row>& rows, size_t numTextColumns = 1);

/** RFC 4180, with a byte-order mark so that spreadsheets read it as UTF-8. Text that a spreadsheet
    would take for a formula gets an apostrophe in front, except in a range of columns that hold
    numbers, which may be negative. */
std::string csvTable(const std::vector<Row>& rows, size_t firstNumberColumn = 0,
                     size_t endNumberColumn = 0);

/** Reads what csvTable() wrote. An apostrophe before a formula stays. */
std::vector<Row> parseCsv(std::string_view text);

/** Fixed-point, with trailing zeros. A missing or non-finite value gives the placeholder. */
std::string numberCell(std::optional<double> value, int decimals,
                       std::string_view placeholder = "-");

/** Such as "63" and "1.25k". */
std::string frequencyCell(double hz);
} // namespace tailfit::cli
