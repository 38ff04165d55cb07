#pragma once

#include "Analysis/Degrade.h"
#include "Import/ImportedModel.h"
#include "Model/DecayCurve.h"

namespace tailfit::test
{
/** A direct sound and an exponential tail whose samples start with a variance of 1. */
inline Signal madeResponse(double seconds, double t60Seconds, size_t numChannels = 1)
{
    auto signal = decayingNoise(24000, numChannels, seconds, t60Seconds, 5);
    for (auto& channel : signal.channels)
        channel.front() = 12;
    return padded(signal, 0.005, 0);
}

inline Measurement asMeasurement(Signal signal)
{
    const auto layout = signal.numChannels() == 1 ? Layout::mono : Layout::stereo;
    return {{std::move(signal), layout}};
}

inline Room fitted(Signal signal, Keep keep = Keep::nothing)
{
    return importedModel(asMeasurement(std::move(signal)), keep);
}

/** The worst of |T30 / wanted - 1| in the model's bands from 250 Hz to 8 kHz. Below 1 kHz it is
    divided by the factor by which a narrower band scatters more. */
inline double decayError(const Room& room, double wantedSeconds)
{
    double worst = 0;
    for (const auto hz : {250, 500, 1000, 2000, 4000, 8000})
        worst = std::max(worst, std::abs(decaySecondsAt(room.model(), hz) / wantedSeconds - 1) *
                                    std::sqrt(std::min(hz / 1000.0, 1.0)));
    return worst;
}

} // namespace tailfit::test
