#include "Fit/Quantisation.h"

#include "Dsp/Maths.h"

#include <array>
#include <cstdint>
#include <limits>
#include <span>

namespace tailfit
{
namespace
{
/** In squared steps. Noise that keeps this variance when rounded has lost under 1 dB by it. */
constexpr double leastVariance = 0.2;

/** Truncation makes the faintest sound toggle between two values, which has a variance of its own.
    A sound that is really there has this much more. */
constexpr double leastVarianceOverToggling = 0.06;

/** Samples lie on a grid if this many differences are within a tolerance of the smallest, and the
    largest is several steps. Looser limits would find a grid by chance in samples that were never
    rounded. */
constexpr size_t leastSmallestSteps = 100;
constexpr float stepTolerance = 0.01f, leastStepsInLargest = 8;
constexpr double roundingBlockSeconds = 0.02;

/** The distance between neighbouring values, or 0 if the samples show no such grid. */
float roundingStepOf(std::span<const float> samples)
{
    // Where an offset was taken off, the silence at either end is off the grid.
    while (!samples.empty() && samples.front() == 0)
        samples = samples.subspan(1);
    while (!samples.empty() && samples.back() == 0)
        samples = samples.first(samples.size() - 1);

    // The differences are taken a block at a time, in which form the search vectorises.
    constexpr size_t blockSize = 256;
    constexpr auto largest = std::numeric_limits<float>::max();
    std::array<float, blockSize> leasts, mosts{};
    leasts.fill(largest);
    for (size_t first = 1; first < samples.size(); first += blockSize)
        for (size_t i = 0, count = std::min(blockSize, samples.size() - first); i < count; ++i)
        {
            const auto size = std::abs(samples[first + i] - samples[first + i - 1]);
            const auto step = size + (size == 0 ? largest : 0);
            leasts[i] = step < leasts[i] ? step : leasts[i];
            mosts[i] = size > mosts[i] ? size : mosts[i];
        }
    const auto least = std::ranges::min(leasts), most = std::ranges::max(mosts);

    uint32_t count = 0;
    for (size_t n = 1; n < samples.size(); ++n)
        count +=
            std::abs(std::abs(samples[n] - samples[n - 1]) - least) < stepTolerance * least ? 1 : 0;
    return count >= leastSmallestSteps && most > leastStepsInLargest * least ? least : 0;
}

Quantisation channelRounding(std::span<const float> samples, size_t blockSize)
{
    const double step = roundingStepOf(samples);
    for (auto end = samples.size(); end >= blockSize && step > 0; end -= blockSize)
    {
        double mean = 0, meanSquare = 0;
        for (const double sample : samples.subspan(end - blockSize, blockSize))
        {
            const auto steps = (sample - samples[end - 1]) / step;
            mean += steps / static_cast<double>(blockSize);
            meanSquare += steps * steps / static_cast<double>(blockSize);
        }
        const auto variance = meanSquare - mean * mean, between = mean - std::floor(mean);
        if (variance > std::max(leastVariance, between * (1 - between) + leastVarianceOverToggling))
            return {end, step};
    }
    return {samples.size(), 0};
}
} // namespace

std::optional<Quantisation> findRounding(const Signal& response)
{
    std::vector<Quantisation> found;
    for (const auto& channel : response.channels)
        if (std::any_of(channel.begin(), channel.end(), [](float sample) { return sample != 0; }))
            found.push_back(
                channelRounding(channel, toSamples(roundingBlockSeconds, response.sampleRate)));

    std::sort(found.begin(), found.end(),
              [](const Quantisation& a, const Quantisation& b)
              { return a.numSamples < b.numSamples; });
    if (found.empty() || found[(found.size() - 1) / 2].numSamples == response.numSamples())
        return std::nullopt;
    return found[(found.size() - 1) / 2];
}
} // namespace tailfit
