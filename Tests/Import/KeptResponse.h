#pragma once

#include "Files/Preset/Preset.h"
#include "Fit/MadeResponse.h"
#include "Playback/ResponseMaker.h"

namespace tailfit::test
{
inline constexpr double keptRate = 24000;

/** The room as a user gets it back from a preset. */
inline Room savedFit(Signal signal, Keep keep = Keep::automatic)
{
    return parsePreset(presetText(importRoom(asMeasurement(std::move(signal)), {keep}))).room;
}

inline Signal heard(const Room& room, const Controls& controls = Controls::asMeasured(),
                    const ResponseTarget& target = {})
{
    return makeResponse(room, controls, target).signal;
}

/** The mean power of the first channel between two times. It is silent after its end. */
inline double spanLevelDb(const Signal& signal, double fromSeconds, double toSeconds)
{
    const auto from = toSamples(fromSeconds, signal.sampleRate);
    const auto to = toSamples(toSeconds, signal.sampleRate);
    double sum = 0;
    for (auto n = from; n < std::min(to, signal.numSamples()); ++n)
        sum += square<double>(signal.channels[0][n]);
    return powerToDb(sum / static_cast<double>(to - from));
}

/** The energy of the difference against the file's, over the file's length. */
inline double nullDepthDb(const Signal& file, const Signal& played)
{
    const auto negated = changed(played, [](double x, double) { return -x; });
    return spanLevelDb(plus(file, negated), 0, file.seconds()) -
           spanLevelDb(file, 0, file.seconds());
}

inline Signal gatedResponse()
{
    return padded(decayingNoise(keptRate, 1, 0.35, 3, 1), 0.005, 0.4);
}

/** A resonance at 110 Hz and a bright click, which are over within 30 ms. */
inline Signal cabinetResponse()
{
    return changed(decayingNoise(keptRate, 1, 0.1, 0.02, 2), [](double x, double t)
                   { return 0.2 * x + 0.05 * std::sin(twoPi * 110 * t) * std::exp(-t / 0.005); });
}
} // namespace tailfit::test
