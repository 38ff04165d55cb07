#pragma once

#include "Model/Sound.h"

namespace tailfit
{
/** Adds a side channel to a mono room. It has the same decay, is uncorrelated with the mid
    channel and has no direct sound. The sum and difference of a draw's two channels form a wide
    stereo pair whose downmix is the mono room. */
Modelled midAndSide(Modelled mono);

/** The side has no direct sound, so left and right each get half of its energy. This doubles it,
    and each of them then measures as the mono room does. */
void restoreDirectSound(Modelled& widened);

/** Returns true if a stereo room is effectively mono, because one channel is silent or
    duplicates the other. */
bool isMonoInStereo(const RoomModel& room);
} // namespace tailfit
