#include "Fit/Fade.h"

#include "Dsp/Maths.h"

namespace tailfit
{
double FileFade::gainAt(double seconds) const
{
    if (seconds <= startSeconds)
        return 1;

    const auto done = (seconds - startSeconds) / (endSeconds - startSeconds);
    const auto left = std::max(1 - done, 0.0);
    switch (shape)
    {
    case FadeShape::squareRoot:
        return std::sqrt(left);
    case FadeShape::linear:
        return left;
    case FadeShape::squared:
        return square(left);
    case FadeShape::cubed:
        return left * square(left);
    case FadeShape::equalPower:
        return sineRise(left, 0, 1);
    case FadeShape::raisedCosine:
        return square(sineRise(left, 0, 1));
    case FadeShape::exponential:
        break;
    }
    return dbToGain(-60 * done);
}

Signal withoutFade(Signal signal, const FileFade& fade)
{
    const auto length =
        std::min(signal.numSamples(), toSamples(fade.usableSeconds, signal.sampleRate));
    for (auto& channel : signal.channels)
        channel.resize(length);
    for (auto n = toSamples(fade.startSeconds, signal.sampleRate); n < length; ++n)
    {
        const auto gain =
            static_cast<float>(fade.gainAt(static_cast<double>(n) / signal.sampleRate));
        for (auto& channel : signal.channels)
            channel[n] /= gain;
    }
    return signal;
}
} // namespace tailfit
