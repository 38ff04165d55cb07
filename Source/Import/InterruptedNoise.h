#pragma once

#include "Import/LevelTracks.h"

namespace tailfit
{
/** Whether a sound is steady noise that is switched off, and then dies away as a room does. That is
    the interrupted-noise method of ISO 3382-2. */
bool isInterruptedNoise(const LevelTracks& tracks);
} // namespace tailfit
