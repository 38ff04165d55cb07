#include "Cli/FolderSummary.h"

#include "Cli/Console.h"
#include "Cli/RoomSummary.h"
#include "Files/FileSystem.h"
#include "Files/Preset/Preset.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"

#include <algorithm>

namespace tailfit::cli
{
namespace
{
constexpr std::array statusNames{"pending", "fitted", "skipped", "failed"};
constexpr size_t statusColumn = 1, presetColumn = 2, matchColumn = 6;
constexpr size_t largestSummaryBytes = size_t{64} << 20;

Row summaryHeading()
{
    Row heading{"file", "status", "preset", "layout", "channels", "sample_rate", "match"};
    for (const auto hz : summaryOctavesHz)
        heading.push_back("t30_" + withDigits(hz));
    heading.emplace_back("message");
    return heading;
}

/** A spreadsheet drops trailing zeros when it saves. */
bool isNumberAsWritten(const std::string& cell)
{
    return cell.empty() || (cell.size() > 4 && cell[cell.size() - 4] == '.' &&
                            cell.find_first_not_of("0123456789.") == std::string::npos);
}

/** Whether a row's message holds more than its preset's findings, or is no sentence. Other
    differences do not count, since the wording changes between releases. */
bool hasAddedRemark(const Row& row, const std::filesystem::path& folder)
{
    if (row[presetColumn].empty() || row.back().empty())
        return false;

    try
    {
        const auto room = loadPreset(folder / pathFromUtf8(row[presetColumn])).room;
        const auto* fitted = std::get_if<Fitted>(&room.origin);
        const auto message = findingsParagraph(room.findings);
        return fitted != nullptr && fitted->source && row.back() != message &&
               (row.back().find(message) != std::string::npos || !row.back().ends_with('.'));
    }
    catch (const Error&)
    {
        return false;
    }
}

/** Every release has written the same columns, in the same form. */
bool isSummaryAsWritten(std::string_view text, const std::vector<Row>& rows,
                        const std::filesystem::path& folder)
{
    const auto heading = summaryHeading();
    const auto isRowAsWritten = [&](const Row& row)
    {
        return row.size() == heading.size() &&
               std::count(statusNames.begin(), statusNames.end(), row[statusColumn]) > 0 &&
               std::all_of(row.begin() + matchColumn, row.end() - 1, isNumberAsWritten) &&
               !hasAddedRemark(row, folder);
    };
    return text.starts_with(csvTable({heading})) && text.ends_with("\r\n") &&
           std::all_of(rows.begin() + 1, rows.end(), isRowAsWritten);
}
} // namespace

SummaryPlace findSummaryPlace(const std::filesystem::path& folder)
{
    SummaryPlace place;
    for (size_t number = 1;; ++number)
    {
        const std::filesystem::path name = summaryFileName;
        place.path = folder / (numberedStem(name.stem(), number) += name.extension());
        const auto status = statusOf(place.path);
        if (status.error || (status.kind != FileKind::folder && status.numBytes == 0))
            return place;

        const auto text = peekFile(place.path, largestSummaryBytes);
        const auto rows = parseCsv(text);
        for (const auto& row : rows)
            if (row.size() > presetColumn)
                place.listedPresets.insert(row[presetColumn]);
        if (isSummaryAsWritten(text, rows, folder))
            return place;
    }
}

void FitSummary::summarise(const Room& room)
{
    const auto& model = room.model();
    roomJson = roomSummaryJson(room);
    roomCells = {layoutName(model.layout), std::to_string(model.channels.size()),
                 withDecimals(model.sampleRate, 0), numberCell(room.fidelity.score, 3, "")};
    for (const auto hz : summaryOctavesHz)
        roomCells.push_back(numberCell(modelT30Seconds(room, hz), 3, ""));
    message = findingsParagraph(room.findings);
}

std::string summaryCsv(const FolderRun& run, std::span<const FitSummary> fits)
{
    const auto heading = summaryHeading();
    std::vector<Row> rows{heading};
    for (size_t i = 0; i < fits.size(); ++i)
    {
        const auto& outcome = run.outcomes()[i];
        Row row{outcome.file, run.nameOf(outcome.status), fits[i].preset};
        row.insert(row.end(), fits[i].roomCells.begin(), fits[i].roomCells.end());
        row.resize(heading.size());
        row.back() = outcome.error.empty() ? fits[i].message : outcome.error;
        rows.push_back(std::move(row));
    }
    return csvTable(rows);
}

Json summaryJson(const FolderRun& run, std::span<const FitSummary> fits)
{
    auto files = Json::tallList();
    for (size_t i = 0; i < fits.size(); ++i)
    {
        const auto& outcome = run.outcomes()[i];
        const auto& fit = fits[i];
        files.add(
            Json::tallObject()
                .add("file", Json::text(outcome.file))
                .add("status", Json::text(run.nameOf(outcome.status)))
                .add("preset", fit.preset.empty() ? Json::null() : Json::text(fit.preset))
                .add("message", Json::text(outcome.error.empty() ? fit.message : outcome.error))
                .add("room", fit.roomJson));
    }
    return Json::tallObject().add("files", std::move(files));
}
} // namespace tailfit::cli
