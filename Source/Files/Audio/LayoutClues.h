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

    /** The more likely convention if the response is B-format. */
    Layout convention = Layout::fuma;

    /** True if the direct sound is mainly in the first two channels, as for a frontal source in
        quad. */
    bool favoursFront = false;
};

FourChannelClues fourChannelClues(const Signal& response);

/** Returns true if the channel in which a layout has its LFE is silent or holds only bass. */
bool hasLfeChannel(const Signal& response, const Layout& layout);

/** Returns true if each Ambisonic order has about the power of the first channel, as in SN3D. */
bool hasAmbisonicLevels(const Signal& response);
} // namespace tailfit
