#pragma once

#include "Player/TailSpread.h"

namespace tailfit
{
/** The early part of a response, in which a source is still heard from its own place. */
struct EarlyWindow
{
    size_t directEndSample = 0;

    /** For each of its samples, a gain that falls from 1 to 0 as the tail takes over. */
    std::vector<float> gains;
};

/** Moves the direct sound of each placed input, and most of its early reflections, to its own
    channel. The room's paths lose that much, and each placed send gets a short path that gives it
    back, so a source in any one channel keeps its energy. In Ambisonics, W stays as it is, and the
    other channels take its early sound in the input's own proportions. */
void followPan(RoutedResponse& response, const Buses& buses, const EarlyWindow& window);
} // namespace tailfit
