#include "Space/Rearrange.h"

#include "Dsp/Maths.h"
#include "Space/Channels.h"

#include <algorithm>

namespace tailfit
{
namespace
{
template <typename Item>
std::optional<size_t> indexOfEqual(const Item& item, std::span<const Item> items)
{
    const auto found = std::ranges::find(items, item);
    if (found == items.end())
        return std::nullopt;
    return static_cast<size_t>(found - items.begin());
}

std::vector<ChannelSource> harmonicSources(const Layout& from, const Layout& to)
{
    std::vector<ChannelSource> sources(numChannelsOf(to));
    for (size_t acn = 0; acn < sources.size(); ++acn)
    {
        const auto had = harmonicChannel(from, acn), wanted = harmonicChannel(to, acn);
        sources[wanted.channel] = {had.channel, wanted.gain / had.gain};
    }
    return sources;
}

/** Returns the group of a substitute. The two speakers of a pair share one. */
size_t substituteGroup(const Layout& layout, size_t channel)
{
    using enum SpeakerRole;
    constexpr std::array<std::array<SpeakerRole, 2>, 5> usualGroups{{{centre, centre},
                                                                     {rearLeft, rearRight},
                                                                     {sideLeft, sideRight},
                                                                     {topFrontLeft, topFrontRight},
                                                                     {topRearLeft, topRearRight}}};

    // These have the same group in every layout. Group 0 is for the measured channels.
    for (size_t group = 0; group < usualGroups.size(); ++group)
        if (std::ranges::count(usualGroups[group], speakersOf(layout)[channel].role) > 0)
            return 1 + group;

    for (const auto [leftChannel, rightChannel] : mirroredPairsOf(layout))
        if (channel == rightChannel)
            channel = leftChannel;
    return 1 + usualGroups.size() + channel;
}

/** Speakers correspond by their role or, if they have none, by their direction. */
std::optional<size_t> measuredChannel(const Speaker& speaker, const Layout& from)
{
    if (from.as<TrueStereo>() && speaker.role == SpeakerRole::left)
        return frontPairOf(from).left;
    if (from.as<TrueStereo>() && speaker.role == SpeakerRole::right)
        return frontPairOf(from).right;
    return speaker.role == SpeakerRole::other ? indexOfEqual(speaker, speakersOf(from))
                                              : channelWith(speaker.role, from);
}

std::vector<ChannelSource> speakerSources(const Layout& from, const Layout& to)
{
    const auto [left, right] = frontPairOf(from);
    if (to.as<TrueStereo>())
        return {{left, 1, 0}, {right, 1, 0, true}, {left, 1, 1, true}, {right, 1, 1}};

    std::vector<ChannelSource> sources;
    for (const auto& speaker : speakersOf(to))
        if (speaker.role == SpeakerRole::lfe)
            sources.push_back({0, 0, substituteGroup(to, sources.size())});
        else if (const auto channel = measuredChannel(speaker, from))
            sources.push_back({*channel});
        else
            sources.push_back({speaker.side() == SpeakerSide::right ? right : left, 1,
                               substituteGroup(to, sources.size()), true});
    return sources;
}

/** Returns nothing unless every sensor was measured. */
std::vector<ChannelSource> sensorSources(const Layout& from, const Layout& to)
{
    std::vector<ChannelSource> sources;
    for (const auto& sensor : sensorsOf(to))
        if (const auto channel = indexOfEqual(sensor, sensorsOf(from)))
            sources.push_back({*channel});
        else
            return {};
    return sources;
}

ChannelModel channelFrom(const RoomModel& room, const ChannelSource& source)
{
    auto channel = room.channels.at(source.channel);
    if (source.gain == 0)
        return {.bands = std::vector<BandDecay>(channel.bands.size())};

    if (source.isSubstitute)
    {
        separateDirect(channel);
        channel.reflections.clear();

        // Shift each group by another 90 degrees, so that modes do not add coherently in a downmix.
        for (auto& mode : channel.modes)
            mode.phase += pi / 2 * static_cast<double>(source.group);
    }
    if (source.gain != 1)
        scaleGain(channel, source.gain);
    return channel;
}

std::vector<float> earlySamplesFrom(const EarlySamples& early, const ChannelSource& source)
{
    if (source.gain == 0 || source.isSubstitute)
        return {};
    const auto own = early.of(source.channel);
    std::vector samples(own.begin(), own.end());
    scaleGain(samples, source.gain);
    return samples;
}

std::complex<float> measuredCoherence(const CoherenceSpan& span, size_t i, size_t j)
{
    if (i == j)
        return 1;
    return i > j ? span.pairs.at(pairIndex(i, j)) : std::conj(span.pairs.at(pairIndex(j, i)));
}
} // namespace

std::vector<ChannelSource> channelSources(const Layout& from, const Layout& to)
{
    if (from.as<Speakers>() || from.as<TrueStereo>())
        return speakerSources(from, to);
    if (!isAmbisonic(from))
        return sensorSources(from, to);
    if (to == Layout::mono || (isAmbisonic(to) && numChannelsOf(to) <= numChannelsOf(from)))
        return harmonicSources(from, to);
    return {};
}

Modelled rearrange(Modelled room, const Layout& layout, std::span<const ChannelSource> sources)
{
    std::vector<ChannelModel> channels;
    std::vector<std::vector<float>> samples;
    for (const auto& source : sources)
    {
        channels.push_back(channelFrom(room.model, source));
        samples.push_back(earlySamplesFrom(room.early, source));
    }
    room.model.layout = layout;
    room.model.channels = std::move(channels);
    room.early.channels = std::move(samples);

    for (auto& spans : room.model.coherence)
        for (auto& span : spans)
        {
            std::vector<std::complex<float>> pairs;
            for (size_t i = 0; i < sources.size(); ++i)
                for (size_t j = 0; j < i; ++j)
                    pairs.push_back(
                        sources[i].group == sources[j].group
                            ? measuredCoherence(span, sources[i].channel, sources[j].channel)
                            : 0);
            span.pairs = std::move(pairs);
        }
    if (sources.size() == 1)
        room.model.coherence.clear();
    return room;
}
} // namespace tailfit
