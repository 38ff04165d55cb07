#pragma once

#include "Model/Layout.h"

#include <algorithm>

namespace tailfit
{
/** Where a speaker usually stands (ITU-R BS.2051), and what people call it. */
struct SpeakerRow
{
    Speaker speaker;
    std::string_view name;

    /** In lower case and without their own spaces, each between two spaces. */
    std::string_view aliases;
};

/** It has a row for each role but `other`, in the order of the enum. */
inline constexpr auto speakerTable = []
{
    using enum SpeakerRole;
    return std::to_array<SpeakerRow>(
        {{{left, 30}, "L", " left fl frontleft leftfront "},
         {{right, -30}, "R", " right fr rf frontright rightfront "},
         {{centre}, "C", " centre center fc cf frontcentre frontcenter "},
         {{lfe}, "LFE", " sub sw subwoofer lfe1 "},
         {{rearLeft, 150},
          "Lrs",
          " lsr lr lb bl rl leftrear rearleft leftback backleft "
          "leftrearsurround leftsurroundrear "},
         {{rearRight, -150},
          "Rrs",
          " rsr rr rb br rightrear rearright rightback backright "
          "rightrearsurround rightsurroundrear "},
         {{leftOfCentre, 15}, "Lc", " flc leftcentre leftcenter "},
         {{rightOfCentre, -15}, "Rc", " frc rightcentre rightcenter "},
         {{wideLeft, 60}, "Lw", " wl leftwide wideleft "},
         {{wideRight, -60}, "Rw", " wr rightwide wideright "},
         {{rearCentre, 180}, "Cs", " s bc surround centresurround centersurround "},
         {{sideLeft, 90}, "Lss", " sl leftside sideleft leftsidesurround leftsurroundside "},
         {{sideRight, -90}, "Rss", " sr rightside sideright rightsidesurround rightsurroundside "},
         {{topCentre, 0, 90}, "Tc", " top vog "},
         {{topFrontLeft, 45, 45}, "Ltf", " tfl lfh lh vhl lefttopfront topfrontleft "},
         {{topFrontCentre, 0, 45}, "Ctf", " tfc vhc "},
         {{topFrontRight, -45, 45}, "Rtf", " tfr rfh rh vhr righttopfront topfrontright "},
         {{topRearLeft, 135, 45}, "Ltr", " trl tbl ltb lrh lefttoprear toprearleft "},
         {{topRearCentre, 180, 45}, "Ctr", " trc tbc "},
         {{topRearRight, -135, 45}, "Rtr", " trr tbr rtb rrh righttoprear toprearright "},
         {{topSideLeft, 90, 45}, "Ltm", " lts tsl tml lefttopmiddle lefttopsurround "},
         {{topSideRight, -90, 45}, "Rtm", " rts tsr tmr righttopmiddle righttopsurround "}});
}();

/** Puts each speaker in its usual place. A rear pair with no side pair stands further forward. */
constexpr Layout usualSpeakers(std::span<const SpeakerRole> roles)
{
    using enum SpeakerRole;
    constexpr double surroundAzimuthDegrees = 110;
    const auto hasSides = std::ranges::count(roles, sideLeft) > 0;

    std::array<Speaker, speakerTable.size()> speakers{};
    for (size_t c = 0; c < roles.size(); ++c)
    {
        auto& speaker = speakers.at(c) = speakerTable.at(static_cast<size_t>(roles[c])).speaker;
        if (!hasSides && (roles[c] == rearLeft || roles[c] == rearRight))
            speaker.azimuthDegrees = (roles[c] == rearLeft ? 1 : -1) * surroundAzimuthDegrees;
    }
    return Layout(Speakers{{std::span<const Speaker>(speakers.data(), roles.size())}});
}
} // namespace tailfit
