#pragma once

#include "Model/Controls.h"
#include "Model/Response.h"

namespace tailfit
{
/** Left and right to mid and side, and back again. It keeps the energy. */
void rotatePair(std::vector<float>& first, std::vector<float>& second);

bool changesTone(const Controls& controls);

/** Low cut and high cut, both second-order Butterworth, and tilt. All are minimum-phase, so none
    rings ahead of the onset. */
void applyTone(Signal& response, const Controls& controls);

/** Width and mono bass. They act on the difference between each left channel and its right one, or
    on the Ambisonic channels that tell left from right. Width keeps the energy. */
void applyWidth(Response& response, const Controls& controls);
} // namespace tailfit
