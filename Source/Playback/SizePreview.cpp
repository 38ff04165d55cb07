#include "Playback/SizePreview.h"

#include "Dsp/Maths.h"
#include "Dsp/VectorLoops.h"
#include "Playback/Grains.h"

namespace tailfit
{
namespace
{
/** A wider range needs fewer new draws, but leaves longer gaps between the grains. */
constexpr double mostPreviewedSizeFactor = 1.25;

/** Reflections move in full up to half of this time, and not at all from its end. */
constexpr double resizedSeconds = 0.25;

double energyBetween(const Signal& signal, double fromSeconds, double toSeconds)
{
    const auto end = std::min(toSamples(toSeconds, signal.sampleRate), signal.numSamples());
    const auto start = std::min(toSamples(fromSeconds, signal.sampleRate), end);
    double energy = 1e-300;
    for (const auto& channel : signal.channels)
        energy += vectorLoops().sumOfSquares(channel.data() + start, end - start);
    return energy;
}
} // namespace

bool reachesSize(const ResponseParts& parts, double factor)
{
    return std::max(factor, 1 / factor) <= mostPreviewedSizeFactor &&
           parts.onsetSeconds == leadSeconds;
}

void previewSize(ResponseParts& parts, double factor)
{
    auto& signal = parts.reverberant.signal;
    const auto endSeconds = std::min(resizedSeconds, 0.75 * signal.seconds());
    const auto first = energyBetween(signal, 0, endSeconds / 2),
               second = energyBetween(signal, endSeconds / 2, endSeconds);
    const auto decayPerSecond = std::max(std::log(first / second), 0.0) / endSeconds;

    const auto delayAt = [&](double seconds) {
        return (factor - 1) * seconds * (1 - square(sineRise(seconds, endSeconds / 2, endSeconds)));
    };

    // Grains that are drawn apart are raised, so that the power stays.
    const auto gainAt = [&](double seconds)
    {
        constexpr double step = 1e-4;
        const auto stretch = 1 + (delayAt(seconds + step) - delayAt(seconds)) / step;
        return std::sqrt(stretch) * std::exp(-decayPerSecond * delayAt(seconds));
    };

    const Grains grains(signal, endSeconds);
    for (auto& channel : signal.channels)
        grains.move(channel, delayAt, gainAt);
    parts.mixingSeconds *= factor;
}
} // namespace tailfit
