#include "Cli/RoomSummary.h"

#include "Cli/Output.h"
#include "Cli/Table.h"
#include "Files/Text.h"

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
} // namespace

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
} // namespace tailfit::cli
