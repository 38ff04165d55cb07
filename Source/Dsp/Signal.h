#pragma once

#include <cstddef>
#include <vector>

namespace tailfit
{
/** Audio in memory. All channels have the same length. */
struct Signal
{
    double sampleRate = 0;
    std::vector<std::vector<float>> channels;

    static Signal silence(double sampleRate, size_t numChannels, size_t numSamples)
    {
        return {sampleRate, {numChannels, std::vector<float>(numSamples)}};
    }

    size_t numChannels() const { return channels.size(); }
    size_t numSamples() const { return channels.empty() ? 0 : channels.front().size(); }
    double seconds() const { return static_cast<double>(numSamples()) / sampleRate; }
};
} // namespace tailfit
