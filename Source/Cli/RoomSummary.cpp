#include "Cli/RoomSummary.h"

#include "Cli/Output.h"
#include "Cli/Table.h"
#include "Files/Preset/ReportJson.h"
#include "Files/Text.h"
#include "Import/ImportRoom.h"
#include "Model/DecayCurve.h"
#include "Playback/PlayedModel.h"

#include <algorithm>

namespace tailfit::cli
{
namespace
{
std::vector<Row> fidelityRows(const Fidelity& fidelity)
{
    std::vector<Row> rows{{"Octave (Hz)"},      {"T30 measured (s)"}, {"T30 drawn (s)"},
                          {"EDT measured (s)"}, {"EDT drawn (s)"},    {"C80 error (dB)"},
                          {"Level error (dB)"}, {"Range (dB)"}};
    for (const auto& band : fidelity.bands)
    {
        const Row column{frequencyCell(band.hz),
                         numberCell(band.measuredT30Seconds, 2),
                         numberCell(band.drawnT30Seconds, 2),
                         numberCell(band.measuredEdtSeconds, 2),
                         numberCell(band.drawnEdtSeconds, 2),
                         numberCell(band.c80ErrorDb, 1),
                         numberCell(band.levelErrorDb, 1),
                         numberCell(band.rangeDb, 0)};
        for (size_t i = 0; i < rows.size(); ++i)
            rows[i].push_back(column[i]);
    }
    return rows;
}

std::vector<Row> modelRows(const Room& room)
{
    std::vector<Row> rows{{"Octave (Hz)"}, {"T30 (s)"}};
    for (const auto hz : summaryOctavesHz)
    {
        rows[0].push_back(frequencyCell(hz));
        rows[1].push_back(numberCell(modelT30Seconds(room, hz), 2));
    }
    return rows;
}

double secondsWhenDrawn(const Room& room)
{
    return expectedSeconds({borrow(room)});
}
} // namespace

std::optional<double> modelT30Seconds(const Room& room, double hz)
{
    for (const auto& band : room.fidelity.bands)
        if (band.hz == hz && band.drawnT30Seconds)
            return band.drawnT30Seconds;

    const auto seconds = hz < room.model().sampleRate / 2 ? decaySecondsAt(room.model(), hz) : 0;
    return seconds > 0 ? std::optional(seconds) : std::nullopt;
}

std::string roomSummaryText(const Room& room)
{
    const auto isCompared = !room.fidelity.bands.empty() && !playsAsRecorded(room);
    auto text = oneLine(room.info.name) + ": " +
                describeAudio(room.model().layout, room.model().channels.size(),
                              room.model().sampleRate, secondsWhenDrawn(room)) +
                " when drawn\n" +
                alignedTable(isCompared ? fidelityRows(room.fidelity) : modelRows(room));
    if (playsAsRecorded(room))
        text += "It plays as recorded, so there is no match to measure.\n";
    if (room.fidelity.score)
        text += "Match: " + withDecimals(100 * *room.fidelity.score, 0) +
                "% (values within one just-noticeable difference, less any faults found)\n";
    return text;
}

Json roomSummaryJson(const Room& room)
{
    const auto octave = [&](double hz)
    {
        return Json::object()
            .add("hz", Json::number(hz))
            .add("t30", Json::number(modelT30Seconds(room, hz), 4));
    };

    auto report = reportToJson(room);
    if (playsAsRecorded(room))
        report.add("match", Json::null());

    return Json::tallObject()
        .add("name", Json::text(room.info.name))
        .add("method", Json::text(methodName(room.origin)))
        .add("keep", Json::text(keepNames.at(static_cast<size_t>(keptIn(room)))))
        .add("kind", Json::text(kindName(room.sound)))
        .add("layout", Json::text(layoutName(room.model().layout)))
        .add("channels", Json::number(room.model().channels.size()))
        .add("sample_rate", Json::number(room.model().sampleRate))
        .add("seconds", Json::number(secondsWhenDrawn(room), 4))
        .add("mixing_time", Json::number(room.model().early.mixingSeconds, 4))
        .add("octaves", Json::listOf(summaryOctavesHz, octave, Json::tallList()))
        .add("report", std::move(report));
}
} // namespace tailfit::cli
