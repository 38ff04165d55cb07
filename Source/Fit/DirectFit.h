#pragma once

#include "Dsp/Signal.h"
#include "Model/RoomModel.h"

namespace tailfit
{
/** Finds when the direct sound starts in each channel, and how long it lasts, and sets
    directEndSeconds where it arrives late or is a burst. The signal starts leadSeconds before the
    onset, and the room has its bands. */
void fitDirectSound(const Signal& signal, RoomModel& room);
} // namespace tailfit
