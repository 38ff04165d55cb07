#include "Plugin/ChannelSets.h"

namespace tailfit
{
namespace
{
using BusChannels = juce::Array<juce::AudioChannelSet::ChannelType>;

/** In the layout's order, which for 7.1 is not JUCE's: WAV has the rear pair before the sides. */
BusChannels busChannelsOf(Layout layout)
{
    using Set = juce::AudioChannelSet;
    BusChannels channels{Set::left, Set::right, Set::centre, Set::LFE};
    switch (layout)
    {
    case Layout::mono:
        return {Set::centre};
    case Layout::stereo:
        return {Set::left, Set::right};
    case Layout::quad:
        return {Set::left, Set::right, Set::leftSurround, Set::rightSurround};
    case Layout::surround51:
        channels.add(Set::leftSurround, Set::rightSurround);
        return channels;
    case Layout::surround71:
    case Layout::surround714:
        channels.add(Set::leftSurroundRear, Set::rightSurroundRear, Set::leftSurroundSide,
                     Set::rightSurroundSide);
        if (layout == Layout::surround714)
            channels.add(Set::topFrontLeft, Set::topFrontRight, Set::topRearLeft,
                         Set::topRearRight);
        return channels;
    default:
        const auto order = layout == Layout::ambix1 ? 1 : layout == Layout::ambix2 ? 2 : 3;
        return Set::ambisonic(order).getChannelTypes();
    }
}
} // namespace

std::optional<Layout> layoutOf(const juce::AudioChannelSet& bus)
{
    using enum Layout;
    for (const auto layout :
         {mono, stereo, quad, surround51, surround71, surround714, ambix1, ambix2, ambix3})
        if (bus == juce::AudioChannelSet::channelSetWithChannels(busChannelsOf(layout)))
            return layout;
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
