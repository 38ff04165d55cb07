#pragma once

#include "Model/RoomDesign.h"
#include "Model/RoomModel.h"

namespace tailfit
{
/** Returns the unit vector along which the source faces. */
Vector3 sourceAxis(const RoomDesign& design);

/** Fills in a mono room's EarlyModel, and adds the direct sound and first reflections by the
    image-source method. The reflections fade out as the bands fade in, at constant total power. */
void designEarlyPart(const RoomDesign& design, RoomModel& room);
} // namespace tailfit
