#include "Editor/Plots/LevelCurve.h"

#include "Dsp/Interpolation.h"
#include "Dsp/Maths.h"
#include "Dsp/Overloaded.h"
#include "Playback/ResponseMaker.h"

#include <algorithm>
#include <numeric>

namespace tailfit::ui
{
namespace
{
/** A longer response has fewer steps than samples. */
constexpr size_t mostLevelSteps = 1 << 16;

constexpr double silentLevelPower = 1e-30;

/** The peak is that of this many windows, so that one loud reflection does not set the scale. */
constexpr int numPeakWindows = 200;

double onsetSecondsOf(const Room& room)
{
    if (room.location && isSpace(room.sound))
        return 0;
    return std::visit(Overloaded{[](const Modelled& modelled)
                                 { return leadSeconds + modelled.preDelaySeconds; },
                                 [](const auto& kept) { return kept.samples.onsetSeconds; }},
                      room.sound);
}
} // namespace

LevelCurve::LevelCurve(const Signal& response)
{
    const auto samplesPerStep = 1 + response.numSamples() / mostLevelSteps;
    stepSeconds = static_cast<double>(samplesPerStep) / response.sampleRate;
    remaining.resize(response.numSamples() / samplesPerStep + 2);
    for (const auto& channel : response.channels)
        for (size_t n = 0; n < channel.size(); ++n)
            remaining[n / samplesPerStep] += square<double>(channel[n]);
    std::partial_sum(remaining.rbegin(), remaining.rend(), remaining.rbegin());
}

double LevelCurve::remainingAt(double time) const
{
    const auto last = static_cast<double>(remaining.size() - 1);
    return interpolateTable(remaining, std::clamp(time / stepSeconds, 0.0, last));
}

double LevelCurve::levelDb(double centreSeconds, double windowSeconds) const
{
    const auto energy = remainingAt(centreSeconds - windowSeconds / 2) -
                        remainingAt(centreSeconds + windowSeconds / 2);
    return powerToDb(std::max(energy / windowSeconds, silentLevelPower));
}

double LevelCurve::seconds() const
{
    return stepSeconds * static_cast<double>(remaining.size() - 1);
}

double LevelCurve::audibleSeconds() const
{
    const auto end =
        std::ranges::lower_bound(remaining, remaining.front() * dbToPower(-60), std::greater());
    return stepSeconds * static_cast<double>(std::max<ptrdiff_t>(end - remaining.begin(), 1));
}

ResponseRequest UnshapedResponse::keyOf(ResponseRequest request)
{
    using enum Control;
    for (const auto control : {direct, early, tail, attack, gate, gateSync, reverse})
        request.controls.set(control, infoOf(control).initial);
    request.controls.resetIf([](const auto& info) { return info.stage == ControlStage::live; });
    return request;
}

UnshapedResponse::UnshapedResponse(const ResponseRequest& request, const Progress& progress)
    : curve(ResponseMaker().make(request, progress).signal),
      onsetSeconds(onsetSecondsOf(request.morphAmount() < 1 ? *request.room : *request.partner)),
      mixingSeconds(playedModel(request).model.early.mixingSeconds),
      peakDb(powerToDb(silentLevelPower))
{
    const auto window = curve.audibleSeconds() / numPeakWindows;
    for (int index = 0; index < numPeakWindows; ++index)
        peakDb = std::max(peakDb, curve.levelDb((index + 0.5) * window, window));
}
} // namespace tailfit::ui
