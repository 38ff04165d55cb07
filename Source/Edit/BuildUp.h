#pragma once

#include "Model/RoomModel.h"

namespace tailfit
{
/** A plate or a chamber has no single reflections for Size to move. This gives its edited model the
    onset, build-up, dispersion and echo density of that size, and keeps each band's energy. It
    leaves any other room alone. */
void resizeBuildUp(RoomModel& edited, const RoomModel& original, double size);
} // namespace tailfit
