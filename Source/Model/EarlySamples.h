#pragma once

#include "Model/Response.h"

#include <algorithm>
#include <span>

namespace tailfit
{
/** The crossfade from a channel's early samples to its synthesised ones, in seconds after the
    onset. */
struct EarlyJoin
{
    double startSeconds = 0, endSeconds = 0;
};

/** The first samples of a measurement. For their duration they replace a model's reflections and
    image sources. */
struct EarlySamples
{
    /** They are at the model's rate and start leadSeconds before the onset. A channel that is empty
        or missing is drawn from its start. */
    std::vector<std::vector<float>> channels;

    /** Whether the model's bands were edited, so that synthesis must reshape the samples. */
    bool needsReshaping = false;

    std::span<const float> of(size_t channel) const
    {
        return channel < channels.size() ? channels[channel] : std::span<const float>();
    }

    bool empty() const
    {
        return std::ranges::all_of(channels, [](const auto& samples) { return samples.empty(); });
    }

    /** The crossfade ends with the samples, and covers at most half of them. */
    EarlyJoin joinOf(size_t channel, double sampleRate) const
    {
        // With 100 ms of samples, this leaves the 80 ms of C80 as they were measured.
        constexpr double longestCrossfadeSeconds = 0.02;
        const auto end = static_cast<double>(of(channel).size()) / sampleRate - leadSeconds;
        return {std::max(end - longestCrossfadeSeconds, end / 2), end};
    }
};
} // namespace tailfit
