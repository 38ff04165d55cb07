#pragma once

#include "Playback/Shaping.h"

namespace tailfit
{
/** The angle to either side at which the pan control ends. */
inline constexpr double stageHalfAngleDegrees = 45;

/** Moves the direct sound and the early reflections to the left (-1) or the right (1), and leaves
    the tail as it is. Speaker layouts are panned by level and time, and Ambisonics is rotated. */
void panEarlyPart(ResponseParts& parts, double pan, double t60Seconds);
} // namespace tailfit
