#pragma once

#include "Dsp/Signal.h"
#include "Model/RoomModel.h"

namespace tailfit
{
/** The mixing time of a response whose echoes do not merge before this. */
inline constexpr double longestMixingSeconds = 0.4;

/** The mixing time and the rate of image sources, from the echo density of the first two channels
    that sound. The response starts leadSeconds before the onset. */
EarlyModel fitImages(const Signal& response, const std::vector<bool>& isDead);
} // namespace tailfit
