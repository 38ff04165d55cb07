#include "Fit/Rounding.h"

#include "Dsp/Maths.h"

#include <limits>
#include <span>

namespace tailfit
{
namespace
{
/** In steps. Gaussian noise that has this deviation after rounding has lost under 1 dB to it. */
constexpr double leastDeviationSteps = 0.45;

/** The distance between neighbouring values, or 0 if the samples show no such grid. */
float roundingStepOf(std::span<const float> samples)
{
    auto least = std::numeric_limits<float>::max();
    float most = 0;
    for (size_t n = 1; n < samples.size(); ++n)
    {
        const auto step = std::abs(samples[n] - samples[n - 1]);
        least = std::min(least, step > 0 ? step : least);
        most = std::max(most, step);
    }

    size_t count = 0;
    for (size_t n = 1; n < samples.size(); ++n)
        count += std::abs(std::abs(samples[n] - samples[n - 1]) - least) < 0.01f * least ? 1 : 0;
    return count >= 100 && most > 8 * least ? least : 0;
}

size_t channelLengthAboveRounding(std::span<const float> samples, size_t blockSize)
{
    const double step = roundingStepOf(samples);
    for (auto end = samples.size(); end >= blockSize && step > 0; end -= blockSize)
    {
        double mean = 0, meanSquare = 0;
        for (const double sample : samples.subspan(end - blockSize, blockSize))
        {
            mean += sample / static_cast<double>(blockSize);
            meanSquare += sample * sample / static_cast<double>(blockSize);
        }
        if (meanSquare - mean * mean > square(leastDeviationSteps * step))
            return end;
    }
    return samples.size();
}
} // namespace

size_t lengthAboveRounding(const Signal& response)
{
    std::vector<size_t> lengths;
    for (const auto& channel : response.channels)
        if (std::any_of(channel.begin(), channel.end(), [](float sample) { return sample != 0; }))
            lengths.push_back(
                channelLengthAboveRounding(channel, toSamples(0.02, response.sampleRate)));

    std::sort(lengths.begin(), lengths.end());
    return lengths.empty() ? response.numSamples() : lengths[(lengths.size() - 1) / 2];
}
} // namespace tailfit
