#include "Playback/Original.h"

#include "Analysis/Onset.h"
#include "Dsp/Maths.h"
#include "Dsp/Resample.h"
#include "Space/Rearrange.h"
#include "Space/SensorArray.h"

namespace tailfit
{
namespace
{
/** Samples are kept for this long at both ends, so that the resampler's ringing is not cut off. */
constexpr double originalMarginSeconds = 0.02;

/** A mixing matrix: mix[output][input] is a gain, and missing entries are 0. */
using OriginalMix = std::vector<std::vector<double>>;

OriginalMix pickedMix(std::span<const ChannelSource> sources)
{
    OriginalMix mix;
    for (const auto& source : sources)
    {
        mix.emplace_back(source.channel + 1).back() = source.isSubstitute ? 0 : source.gain;
    }
    return mix;
}

OriginalMix mixFor(const Response& original, const Pickup& wanted)
{
    const auto from = original.layout, to = wanted.layout;
    const auto pickup = pickupIn(from, wanted);
    OriginalMix mix;

    if (isAmbisonic(from) && (!pickup.isPlain() || channelSources(from, to).empty()))
    {
        // Use the nearest first-order array: microphones become coincident, and speakers become
        // cardioids.
        auto nearest = pickup;
        if (const auto* field = to.as<Ambisonics>())
            nearest.layout = Layout(Ambisonics(1, field->norm));
        const SensorArray array(nearest);
        for (size_t sensor = 0; sensor < array.size(); ++sensor)
        {
            const auto weights = array.weights(sensor, from);
            mix.emplace_back(weights.begin(), weights.end());
        }
        if (to == Layout::trueStereo)
            mix = {mix[0], {}, {}, mix[1]};
    }
    else if ((from == to && !hasLfe(to)) || to == Layout::discrete)
        for (size_t c = 0; c < original.signal.numChannels(); ++c)
            mix.emplace_back(c + 1).back() = 1;
    else if (const auto sources = channelSources(from, to); !sources.empty())
        mix = pickedMix(sources);
    else if (to.as<Sensors>())
        mix.assign(numChannelsOf(to), {1});
    else
    {
        const auto [left, right] = frontPairOf(to);
        mix.resize(numChannelsOf(to));
        mix[left] = mix[right] = {1};
    }

    if (to != Layout::discrete)
        mix.resize(numChannelsOf(to));
    return mix;
}
} // namespace

Signal mixedToPickup(const Response& response, const Pickup& pickup)
{
    const auto& source = response.signal;
    const auto mix = mixFor(response, pickup);
    auto mixed = Signal::silence(source.sampleRate, mix.size(), source.numSamples());
    for (size_t out = 0; out < mix.size(); ++out)
        for (size_t in = 0; in < std::min(mix[out].size(), source.numChannels()); ++in)
            for (size_t n = 0; n < source.numSamples() && mix[out][in] != 0; ++n)
                mixed.channels[out][n] += static_cast<float>(mix[out][in]) * source.channels[in][n];
    return mixed;
}

Response alignOriginal(const Response& original, const Pickup& pickup, double sampleRate,
                       double longestSeconds)
{
    const auto source = withoutPaddingOrOffset(original.signal);
    const auto onset = findOnset(source);
    const auto before = toSamples(originalMarginSeconds, source.sampleRate);
    const auto after =
        std::min(source.numSamples() - onset, toSamples(longestSeconds, source.sampleRate));

    auto cut = Signal::silence(source.sampleRate, source.numChannels(), 2 * before + after);
    for (size_t c = 0; c < source.numChannels(); ++c)
        for (auto n = onset - std::min(onset, before); n < onset + after; ++n)
            cut.channels[c][n + before - onset] = source.channels[c][n];

    const auto mixed = mixedToPickup({std::move(cut), original.layout}, pickup);
    Response result{resampleResponse(mixed, sampleRate), pickup.layout};
    const auto surplus = toSamples(originalMarginSeconds - leadSeconds, sampleRate);
    for (auto& channel : result.signal.channels)
        channel.erase(channel.begin(), channel.begin() + static_cast<ptrdiff_t>(surplus));
    return result;
}
} // namespace tailfit
