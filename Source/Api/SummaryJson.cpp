#include "Api/SummaryJson.h"

#include "Files/Preset/ReportJson.h"
#include "Import/ImportRoom.h"
#include "Model/DecayCurve.h"
#include "Playback/PlayedModel.h"

namespace tailfit
{
std::optional<double> modelT30Seconds(const Room& room, double hz)
{
    for (const auto& band : room.fidelity.bands)
        if (band.hz == hz && band.drawnT30Seconds)
            return band.drawnT30Seconds;

    const auto seconds = hz < room.model().sampleRate / 2 ? decaySecondsAt(room.model(), hz) : 0;
    return seconds > 0 ? std::optional(seconds) : std::nullopt;
}

double secondsWhenDrawn(const Room& room)
{
    return expectedSeconds({borrow(room)});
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
} // namespace tailfit
