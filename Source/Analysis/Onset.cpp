#include "Analysis/Onset.h"

#include "Dsp/Maths.h"

#include <array>
#include <limits>

namespace tailfit
{
namespace
{
constexpr float onsetShareOfPeak = 0.1f;

size_t firstReaching(std::span<const float> samples, float threshold)
{
    const auto found = std::find_if(samples.begin(), samples.end(),
                                    [=](float x) { return std::abs(x) >= threshold; });
    return static_cast<size_t>(found - samples.begin());
}

/** The mean of the last fifth, if it stands out from what else is there. Otherwise 0. */
float offsetOf(std::span<const float> samples)
{
    const auto tail = samples.last(samples.size() / 5);
    if (tail.size() < 64)
        return 0;

    double sum = 0, energy = 0;
    for (const double x : tail)
    {
        sum += x;
        energy += x * x;
    }
    const auto mean = sum / static_cast<double>(tail.size());
    return mean * sum > 0.25 * energy ? static_cast<float>(mean) : 0;
}

void dropTrailing(std::span<const float>& samples, float value)
{
    while (!samples.empty() && samples.back() == value)
        samples = samples.first(samples.size() - 1);
}
} // namespace

float peakMagnitude(std::span<const float> samples)
{
    // Separate running maxima let the loop vectorise.
    std::array<float, 16> peaks{};
    size_t n = 0;
    for (; n + peaks.size() <= samples.size(); n += peaks.size())
        for (size_t lane = 0; lane < peaks.size(); ++lane)
            peaks[lane] = std::max(peaks[lane], std::abs(samples[n + lane]));
    for (; n < samples.size(); ++n)
        peaks[0] = std::max(peaks[0], std::abs(samples[n]));
    return *std::max_element(peaks.begin(), peaks.end());
}

size_t findOnset(std::span<const float> samples)
{
    return firstReaching(samples, onsetShareOfPeak * peakMagnitude(samples));
}

size_t findOnset(const Signal& signal)
{
    float peak = 0;
    for (const auto& channel : signal.channels)
        peak = std::max(peak, peakMagnitude(channel));

    auto onset = signal.numSamples();
    for (const auto& channel : signal.channels)
        onset = firstReaching(std::span(channel).first(onset), onsetShareOfPeak * peak);
    return onset;
}

std::vector<float> withoutPaddingOrOffset(std::span<const float> samples)
{
    dropTrailing(samples, 0);
    const auto numSilent = firstReaching(samples, std::numeric_limits<float>::min());
    const auto offset = offsetOf(samples.subspan(numSilent));
    dropTrailing(samples, offset);

    // Silence that was put in front later has no offset to take off.
    std::vector<float> result(samples.begin(), samples.end());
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
        channel.resize(longest);
    return result;
}
} // namespace tailfit
