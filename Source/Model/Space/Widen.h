#pragma once

#include "Model/RoomModel.h"

namespace tailfit
{
/** A fitted mono room in stereo. (L + R) / sqrt(2) is the mono room: its measured early part
    exactly, and its tail in every band. L - R is more of the same reverberation, unrelated to it
    and with no direct sound. */
RoomModel widen(const RoomModel& mono);

/** Whether a stereo room is a mono one in effect: a channel is dead, or is a copy of the other. */
bool isMonoInStereo(const RoomModel& room);
} // namespace tailfit
