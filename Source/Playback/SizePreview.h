#pragma once

#include "Playback/Shaping.h"

namespace tailfit
{
/** A preview of Size changes nothing later than this after the start of a response. */
inline constexpr double sizePreviewSeconds = 0.3;

/** Whether previewSize() can stand in for a draw whose Size is so many times that of the parts. */
bool reachesSize(const ResponseParts& parts, double factor);

/** Gives a finished draw another Size, in a small part of the time that a new draw takes. The
    reflections move as Grains, and take the level that the decay has at their new time. */
void previewSize(ResponseParts& parts, double factor);
} // namespace tailfit
