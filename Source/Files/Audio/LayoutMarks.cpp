#include "Files/Audio/LayoutMarks.h"

namespace tailfit
{
namespace
{
constexpr std::string_view layoutCommentStart = "Tailfit layout (";

/** Returns a speaker's flag in the dwChannelMask of WAVE_FORMAT_EXTENSIBLE, or 0 if it has none. */
uint32_t wavFlagOf(SpeakerRole role)
{
    using enum SpeakerRole;
    switch (role)
    {
    case left:
        return 0x1;
    case right:
        return 0x2;
    case centre:
        return 0x4;
    case lfe:
        return 0x8;
    case rearLeft:
        return 0x10;
    case rearRight:
        return 0x20;
    case rearCentre:
        return 0x100;
    case sideLeft:
        return 0x200;
    case sideRight:
        return 0x400;
    case topFrontLeft:
        return 0x1000;
    case topFrontRight:
        return 0x4000;
    case topRearLeft:
        return 0x8000;
    case topRearRight:
        return 0x20000;
    case wideLeft:
    case wideRight:
    case topSideLeft:
    case topSideRight:
    case other:
        break;
    }
    return 0;
}
} // namespace

uint32_t channelMaskOf(const Layout& layout)
{
    uint32_t mask = 0;
    for (const auto& speaker : speakersOf(layout))
    {
        if (wavFlagOf(speaker.role) <= mask)
            return 0;
        mask |= wavFlagOf(speaker.role);
    }
    return numChannelsOf(layout) > 2 ? mask : 0;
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
