#pragma once

#include <optional>
#include <string>
#include <vector>

namespace tailfit::cli
{
using Row = std::vector<std::string>;

/** Lines up the rows. The first columns are text, set to the left; the rest are set to the right.
 */
std::string alignedTable(const std::vector<Row>& rows, size_t numTextColumns = 1);

/** RFC 4180, with a byte-order mark so that spreadsheets read it as UTF-8. Text that a spreadsheet
    would take for a formula gets an apostrophe in front. */
std::string csvTable(const std::vector<Row>& rows);

/** With all its decimals, or else the placeholder. */
std::string cell(std::optional<double> value, int decimals, std::string_view placeholder = "-");

/** Such as "63" and "1.25k". */
std::string frequencyCell(double hz);
} // namespace tailfit::cli
