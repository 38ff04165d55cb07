#pragma once

#include "Dsp/Signal.h"
#include "Model/RoomModel.h"

namespace tailfit
{
/** Corrects a draw of a stereo or true-stereo room, so that each pair's tail measures the room's
    coherence in every third-octave and over any stretch of a few decibels.

    The draw's own correction works in bands that overlap, which leaves about half of a narrow
    band's chance error to a filter with steep edges. */
void holdPairCoherence(Signal& drawn, const RoomModel& room);
} // namespace tailfit
