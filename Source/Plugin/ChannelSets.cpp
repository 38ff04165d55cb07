#include "Plugin/ChannelSets.h"

#include "Model/ChannelNames.h"
#include "Model/LayoutConversion.h"

#include <map>
#include <numeric>

namespace tailfit
{
namespace
{
/** Returns the speakers in the order of the bus. */
std::optional<Layout> speakersOfBus(const juce::AudioChannelSet& bus)
{
    using Set = juce::AudioChannelSet;
    using enum SpeakerRole;

    // "Surround" is whichever pair has no type of its own.
    const auto hasSides = bus.getChannelIndexForType(Set::leftSurroundSide) >= 0;
    const std::map<Set::ChannelType, SpeakerRole> roleOfType{
        {Set::left, left},
        {Set::right, right},
        {Set::centre, centre},
        {Set::LFE, lfe},
        {Set::leftSurround, hasSides ? rearLeft : sideLeft},
        {Set::rightSurround, hasSides ? rearRight : sideRight},
        {Set::leftSurroundRear, rearLeft},
        {Set::rightSurroundRear, rearRight},
        {Set::leftSurroundSide, sideLeft},
        {Set::rightSurroundSide, sideRight},
        {Set::centreSurround, rearCentre},
        {Set::leftCentre, leftOfCentre},
        {Set::rightCentre, rightOfCentre},
        {Set::wideLeft, wideLeft},
        {Set::wideRight, wideRight},
        {Set::topMiddle, topCentre},
        {Set::topFrontLeft, topFrontLeft},
        {Set::topFrontCentre, topFrontCentre},
        {Set::topFrontRight, topFrontRight},
        {Set::topSideLeft, topSideLeft},
        {Set::topSideRight, topSideRight},
        {Set::topRearLeft, topRearLeft},
        {Set::topRearCentre, topRearCentre},
        {Set::topRearRight, topRearRight}};

    std::vector<SpeakerRole> roles;
    for (const auto type : bus.getChannelTypes())
        roles.push_back(roleOfType.contains(type) ? roleOfType.at(type) : other);
    return layoutOfSpeakers(roles);
}
} // namespace

std::optional<Layout> layoutOf(const juce::AudioChannelSet& bus)
{
    if (bus == juce::AudioChannelSet::mono())
        return Layout::mono;
    if (const auto order = bus.getAmbisonicOrder();
        order >= 1 && order <= static_cast<int>(Ambisonics::highestOrder))
        return Layout(Ambisonics(static_cast<size_t>(order)));

    const auto speakers = speakersOfBus(bus);
    return speakers ? std::optional(standardLayout(*speakers)) : std::nullopt;
}

std::vector<int> channelOrderOf(const juce::AudioChannelSet& bus)
{
    std::vector<int> order(static_cast<size_t>(bus.size()));
    std::iota(order.begin(), order.end(), 0);
    if (const auto layout = speakersOfBus(bus))
        std::ranges::sort(order, {},
                          [&](int index)
                          { return speakersOf(*layout)[static_cast<size_t>(index)].role; });
    return order;
}
} // namespace tailfit
