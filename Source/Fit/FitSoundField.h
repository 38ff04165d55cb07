#pragma once

#include "Fit/Preparation.h"
#include "Model/RoomModel.h"

namespace tailfit
{
/** Fills room.field with level and decay by direction, and with the direction of each reflection.
    The room must have been fitted to the response. Does nothing unless that is Ambisonic. */
void fitSoundField(const PreparedResponse& prepared, RoomModel& room);
} // namespace tailfit
