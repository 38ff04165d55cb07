#include "Analysis/Onset.h"

#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Dsp/VectorLoops.h"

#include <limits>

namespace tailfit
{
namespace
{
/** A DC offset is removed if it holds this fraction of the tail's energy. With a lower limit, the
    chance mean of a tail without an offset would be subtracted too. */
constexpr double minOffsetEnergyFraction = 0.25;

/** The onset is the first sample within 20 dB of the peak. A lower threshold triggers on noise and
    pre-ringing, and a higher one misses a weak direct sound. */
constexpr float onsetThresholdGain = 0.1f;

size_t firstReaching(std::span<const float> samples, float threshold)
{
    const auto found = std::find_if(samples.begin(), samples.end(),
                                    [=](float x) { return std::abs(x) >= threshold; });
    return static_cast<size_t>(found - samples.begin());
}

/** Estimates the DC offset as the mean of the last fifth. Returns 0 unless that mean accounts for a
    significant fraction of the energy there. */
float dcOffsetOf(std::span<const float> samples)
{
    const auto tail = samples.last(samples.size() / 5);
    if (tail.size() < 64)
        return 0;

    const auto sum = std::reduce(tail.data(), tail.data() + tail.size(), 0.0, std::plus<double>());
    const auto energy = sumOfSquares(tail);
    const auto mean = sum / static_cast<double>(tail.size());
    return mean * sum > minOffsetEnergyFraction * energy ? static_cast<float>(mean) : 0;
}

void dropTrailing(std::span<const float>& samples, float value)
{
    while (!samples.empty() && samples.back() == value)
        samples = samples.first(samples.size() - 1);
}
} // namespace

float peakMagnitude(std::span<const float> samples)
{
    return vectorLoops().peakMagnitude(samples);
}

size_t findOnset(std::span<const float> samples)
{
    return firstReaching(samples, onsetThresholdGain * peakMagnitude(samples));
}

size_t findOnset(const Signal& signal)
{
    float peak = 0;
    for (const auto& channel : signal.channels)
        peak = std::max(peak, peakMagnitude(channel));

    auto onset = signal.numSamples();
    for (const auto& channel : signal.channels)
        onset = firstReaching(std::span(channel).first(onset), onsetThresholdGain * peak);
    return onset;
}

std::vector<float> withoutPaddingOrOffset(std::span<const float> samples)
{
    dropTrailing(samples, 0);
    const auto numSilent = firstReaching(samples, std::numeric_limits<float>::min());
    const auto offset = dcOffsetOf(samples.subspan(numSilent));
    dropTrailing(samples, offset);

    // Leading digital silence was added after the recording, so it has no offset to remove.
    std::vector<float> result(samples.begin(), samples.end());
    if (offset != 0)
        for (auto n = numSilent; n < result.size(); ++n)
            result[n] -= offset;
    return result;
}

Signal withoutPaddingOrOffset(const Signal& signal)
{
    Signal result{signal.sampleRate, {}};
    size_t longest = 0;
    for (const auto& channel : signal.channels)
    {
        result.channels.push_back(withoutPaddingOrOffset(channel));
        longest = std::max(longest, result.channels.back().size());
    }
    for (auto& channel : result.channels)
    {
        // By itself, resize() would double the memory.
        channel.reserve(longest);
        channel.resize(longest);
    }
    return result;
}
} // namespace tailfit
