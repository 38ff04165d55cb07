#pragma once

#include "Dsp/Signal.h"
#include "Model/Layout.h"

namespace tailfit
{
/** Evidence for the layout of a four-channel response, taken from its signals. */
struct FourChannelClues
{
    /** True if the direct sound is consistent with one plane wave, with W in the first channel. */
    bool isBFormat = false;

    /** The more likely convention if the response is B-format. There is none if its levels are
        exactly those of AmbiX or N3D, and its source would be straight ahead in FuMa. */
    std::optional<Layout> convention;

    /** True if every two channels share as much of their tails as the cardioids of a
        tetrahedron. */
    bool isAFormat = false;

    /** True if the direct sound could be that of a source on the screen in LCRS. */
    bool suitsLcrs = false;

    /** True if the direct sound is mainly in the first two channels, as for a frontal source in
        quad. */
    bool favoursFront = false;
};

FourChannelClues fourChannelClues(const Signal& response);

/** Returns true if the direct sound is mainly in the first three of more channels. */
bool hasFrontalSource(const Signal& response);

/** Returns true if the second of two channels is as much weaker as a side signal is. Many files
    that are named after the technique have been decoded to left and right. */
bool hasMidSideLevels(const Signal& response);

/** Returns true if each degree l has 2l + 1 times the power of W, in the direct sound and the
    tail. */
bool hasN3dLevels(const Signal& response);

/** Returns true if each Ambisonic order has about the power of the first channel, as in SN3D. */
bool hasAmbisonicLevels(const Signal& response);
} // namespace tailfit
