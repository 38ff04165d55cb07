#include "Files/Audio/LayoutMarks.h"

#include "Model/ChannelNames.h"

#include <algorithm>

namespace tailfit
{
namespace
{
constexpr std::string_view layoutCommentStart = "Tailfit layout (";

/** The speaker of each bit of the dwChannelMask of WAVE_FORMAT_EXTENSIBLE. */
constexpr auto maskSpeakers = []
{
    using enum SpeakerRole;
    return std::array{
        left,         right,          centre,        lfe,         rearLeft,      rearRight,
        leftOfCentre, rightOfCentre,  rearCentre,    sideLeft,    sideRight,     topCentre,
        topFrontLeft, topFrontCentre, topFrontRight, topRearLeft, topRearCentre, topRearRight};
}();

uint32_t flagsOf(std::initializer_list<SpeakerRole> roles)
{
    uint32_t flags = 0;
    for (size_t bit = 0; bit < maskSpeakers.size(); ++bit)
        if (std::ranges::count(roles, maskSpeakers[bit]) > 0)
            flags |= uint32_t{1} << bit;
    return flags;
}
} // namespace

SpeakerRole speakerOfMaskBit(unsigned bit)
{
    return bit < maskSpeakers.size() ? maskSpeakers[bit] : SpeakerRole::other;
}

std::optional<Layout> layoutOfMask(uint32_t mask, size_t numChannels)
{
    using enum SpeakerRole;
    std::vector<SpeakerRole> roles;
    for (size_t bit = 0; bit < maskSpeakers.size(); ++bit)
        if ((mask >> bit & 1) != 0)
            roles.push_back(maskSpeakers[bit]);

    // Channels beyond the mask of a bed are its top speakers, some of which WAV has no bit for.
    const auto isBed = roles.size() >= numChannelsOf(Layout::surround50);
    if (isBed && roles.size() + 2 == numChannels)
        roles.insert(roles.end(), {topSideLeft, topSideRight});
    else if (isBed && roles.size() + 4 == numChannels)
        roles.insert(roles.end(), {topFrontLeft, topFrontRight, topRearLeft, topRearRight});
    return roles.size() == numChannels ? layoutOfSpeakers(roles) : std::nullopt;
}

uint32_t channelMaskOf(const Layout& layout)
{
    using enum SpeakerRole;
    uint32_t mask = 0;
    for (const auto& speaker : speakersOf(layout))
        mask |= flagsOf({speaker.role});
    if (channelWith(wideLeft, layout))
        mask |= flagsOf({leftOfCentre, rightOfCentre});
    if (channelWith(topSideLeft, layout))
        mask |= flagsOf({topFrontLeft, topFrontRight});

    // A surround pair that follows the rear centre needs the bits of the sides.
    const auto asSides = (mask & ~flagsOf({rearLeft, rearRight})) | flagsOf({sideLeft, sideRight});
    const auto count = numChannelsOf(layout);
    for (const auto candidate : {mask, asSides})
        if (const auto read = layoutOfMask(candidate, count);
            read && count > 2 &&
            std::ranges::equal(speakersOf(*read), speakersOf(layout), {}, &Speaker::role,
                               &Speaker::role))
            return candidate;
    return 0;
}

std::string layoutComment(const Layout& layout)
{
    return std::string(layoutCommentStart).append(layoutName(layout)).append(")");
}

std::optional<Layout> layoutInComment(std::string_view description)
{
    const auto start = description.find(layoutCommentStart);
    if (start == std::string_view::npos)
        return std::nullopt;

    const auto rest = description.substr(start + layoutCommentStart.size());
    return parseLayout(rest.substr(0, rest.find(')')));
}
} // namespace tailfit
