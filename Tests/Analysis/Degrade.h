#pragma once

#include "Dsp/Maths.h"
#include "Support/Fixtures.h"

namespace tailfit::test
{
/** Adds another signal, as far as it reaches, to every channel that both have. */
inline Signal plus(Signal signal, const Signal& other, double gainDb = 0)
{
    const auto gain = static_cast<float>(dbToGain(gainDb));
    for (size_t c = 0; c < std::min(signal.numChannels(), other.numChannels()); ++c)
        for (size_t n = 0; n < std::min(signal.numSamples(), other.numSamples()); ++n)
            signal.channels[c][n] += gain * other.channels[c][n];
    return signal;
}

inline Signal withNoise(const Signal& signal, double levelDb, uint64_t seed = 1000)
{
    return plus(signal, whiteNoise(signal.sampleRate, signal.numChannels(), signal.seconds(), seed),
                levelDb);
}

/** Replaces each sample by change(sample, seconds). */
template <typename Change>
Signal changed(Signal signal, Change change)
{
    for (auto& channel : signal.channels)
        for (size_t n = 0; n < channel.size(); ++n)
            channel[n] =
                static_cast<float>(change(channel[n], static_cast<double>(n) / signal.sampleRate));
    return signal;
}

inline Signal cutTo(Signal signal, double seconds)
{
    for (auto& channel : signal.channels)
        channel.resize(toSamples(seconds, signal.sampleRate));
    return signal;
}

inline Signal padded(Signal signal, double secondsBefore, double secondsAfter)
{
    for (auto& channel : signal.channels)
        channel.insert(channel.begin(), toSamples(secondsBefore, signal.sampleRate), 0);
    return cutTo(signal, signal.seconds() + secondsAfter);
}
} // namespace tailfit::test
