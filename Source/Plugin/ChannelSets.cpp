#include "Plugin/ChannelSets.h"

namespace tailfit
{
namespace
{
using BusChannels = juce::Array<juce::AudioChannelSet::ChannelType>;

juce::AudioChannelSet::ChannelType channelTypeOf(SpeakerRole role, const Layout& layout)
{
    using Set = juce::AudioChannelSet;
    using enum SpeakerRole;

    // JUCE calls the rear pair "surround" unless the layout has side speakers too.
    const auto hasSides = channelWith(sideLeft, layout).has_value();
    switch (role)
    {
    case left:
        return Set::left;
    case right:
        return Set::right;
    case centre:
        return Set::centre;
    case lfe:
        return Set::LFE;
    case rearLeft:
        return hasSides ? Set::leftSurroundRear : Set::leftSurround;
    case rearRight:
        return hasSides ? Set::rightSurroundRear : Set::rightSurround;
    case rearCentre:
        return Set::centreSurround;
    case sideLeft:
        return Set::leftSurroundSide;
    case sideRight:
        return Set::rightSurroundSide;
    case wideLeft:
        return Set::wideLeft;
    case wideRight:
        return Set::wideRight;
    case topFrontLeft:
        return Set::topFrontLeft;
    case topFrontRight:
        return Set::topFrontRight;
    case topSideLeft:
        return Set::topSideLeft;
    case topSideRight:
        return Set::topSideRight;
    case topRearLeft:
        return Set::topRearLeft;
    case topRearRight:
        return Set::topRearRight;
    case other:
        break;
    }
    return Set::unknown;
}

/** Returns the channels in the layout's order, or none if hosts have no such bus. For 7.1 that
    order differs from JUCE's, because WAV puts the rear pair before the sides. */
BusChannels busChannelsOf(const Layout& layout)
{
    if (layout.as<Mono>())
        return {juce::AudioChannelSet::centre};
    if (const auto* field = layout.as<Ambisonics>(); field && field->norm == AmbisonicNorm::sn3d)
        return juce::AudioChannelSet::ambisonic(static_cast<int>(field->order)).getChannelTypes();

    BusChannels channels;
    for (const auto& speaker : speakersOf(layout))
        channels.add(channelTypeOf(speaker.role, layout));
    return channels.contains(juce::AudioChannelSet::unknown) ? BusChannels() : channels;
}
} // namespace

std::optional<Layout> layoutOf(const juce::AudioChannelSet& bus)
{
    for (const auto& info : layoutTable())
        if (const auto channels = busChannelsOf(info.layout);
            !channels.isEmpty() && bus == juce::AudioChannelSet::channelSetWithChannels(channels))
            return info.layout;
    return std::nullopt;
}

std::vector<int> channelOrderOf(const juce::AudioChannelSet& bus)
{
    std::vector<int> order;
    for (const auto channel : busChannelsOf(layoutOf(bus).value()))
        order.push_back(bus.getChannelIndexForType(channel));
    return order;
}
} // namespace tailfit
