#include "Cli/FolderSummary.h"

#include "Cli/RoomSummary.h"
#include "Files/Text.h"
#include "Wording/FindingText.h"

namespace tailfit::cli
{
void FitOutcome::summarise(const Room& room)
{
    const auto& model = room.model();
    roomJson = roomSummaryJson(room);
    roomCells = {std::string(layoutName(model.layout)), std::to_string(model.channels.size()),
                 withDecimals(model.sampleRate, 0), numberCell(room.fidelity.score, 3, "")};
    for (const auto hz : summaryOctavesHz)
        roomCells.push_back(numberCell(modelT30Seconds(room, hz), 3, ""));

    for (const auto severity : {Severity::warning, Severity::note})
        for (const auto& sentence : describe(room.findings, severity, Audience::command))
            message.append(message.empty() ? "" : " ").append(sentence);
}

std::string_view statusName(FitOutcome::Status status)
{
    constexpr std::array names{"pending", "fitted", "skipped", "failed"};
    return names[static_cast<size_t>(status)];
}

std::string summaryCsv(std::span<const FitOutcome> outcomes)
{
    Row heading{"file", "status", "preset", "layout", "channels", "sample_rate", "match"};
    for (const auto hz : summaryOctavesHz)
        heading.push_back("t30_" + withDigits(hz));
    heading.emplace_back("message");

    std::vector<Row> rows{heading};
    for (const auto& outcome : outcomes)
    {
        Row row{outcome.file, std::string(statusName(outcome.status)), outcome.preset};
        row.insert(row.end(), outcome.roomCells.begin(), outcome.roomCells.end());
        row.resize(heading.size());
        row.back() = outcome.message;
        rows.push_back(std::move(row));
    }
    return csvTable(rows);
}

Json summaryJson(std::span<const FitOutcome> outcomes)
{
    const auto toJson = [](const FitOutcome& outcome)
    {
        return Json::tallObject()
            .add("file", Json::text(outcome.file))
            .add("status", Json::text(statusName(outcome.status)))
            .add("preset", outcome.preset.empty() ? Json::null() : Json::text(outcome.preset))
            .add("message", Json::text(outcome.message))
            .add("room", outcome.roomJson);
    };
    return Json::tallObject().add("files", Json::listOf(outcomes, toJson, Json::tallList()));
}
} // namespace tailfit::cli
