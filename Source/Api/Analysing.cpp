#include "Api/AcousticsJson.h"
#include "Api/Handles.h"
#include "Files/Text.h"
#include "Import/Refusals.h"
#include "Wording/RefusalText.h"

#include <algorithm>

namespace tailfit::api
{
namespace
{
Take takeToAnalyse(Measurement file, const std::string& subject)
{
    auto take = selectTake(std::move(file));
    try
    {
        append(take.measurement.findings, requireDecay(take));
    }
    catch (const Error& error)
    {
        throw Error(withFileWarnings("cannot analyse " + subject + ": " +
                                         causeText(error, Audience::command, Purpose::analysing),
                                     take.measurement.findings));
    }
    return take;
}
} // namespace

Analysis analyse(const Sound& response, const AnalyseOptions& options, const Observer& observer)
{
    const auto progress = progressOf(observer);
    progress.report(0, "Reading");
    auto measurement = response.impl->read({layoutCalled(options.layout), options.secondFile, false,
                                            options.measurement, options.azimuthDegrees});
    double startSeconds = 0;
    if (options.findsTake)
    {
        auto take = takeToAnalyse(std::move(measurement), response.impl->subject());
        measurement = std::move(take.measurement);
        startSeconds = take.startSeconds;
    }

    auto acoustics = analyseResponse(measurement.response.signal,
                                     {.thirds = options.thirds, .roots = options.roots}, progress);
    for (auto& channel : acoustics.channels)
        channel.onsetSeconds += startSeconds;
    report(measurement.findings, observer);
    return Analysis(std::make_shared<Analysis::Impl>(
        Analysis::Impl{std::move(measurement), std::move(acoustics)}));
}

std::optional<double> Analysis::value(std::string_view id, double hz, size_t channel) const
{
    const auto column = std::ranges::find(isoColumns, id, &Column<BandAcoustics>::key);
    if (column == isoColumns.end())
        throw Error("an analysis has no value '" + std::string(id) + "'");
    if (channel >= impl->acoustics.channels.size())
        throw Error("there is no channel " + std::to_string(channel) + ", counting from 0");

    const auto& measured = impl->acoustics.channels[channel];
    if (hz == 0)
        return measured.broadband.*column->value;
    const auto band = std::ranges::find(measured.octaves, hz, &BandAcoustics::hz);
    if (band == measured.octaves.end())
        throw Error("the response has no octave at " + withDigits(hz) + " Hz");
    return (*band).*column->value;
}

std::string Analysis::json() const
{
    return acousticsJson(impl->take, impl->acoustics).dump();
}
} // namespace tailfit::api
