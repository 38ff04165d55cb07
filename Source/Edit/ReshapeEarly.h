#pragma once

#include "Model/Sound.h"

namespace tailfit
{
/** Gives a room's early samples, in each octave and at each time, the ratio of the edited model to
    its own. They keep their direct sound and their image, and whatever else the model misses. */
EarlySamples reshapedEarly(const Modelled& room, const RoomModel& edited);
} // namespace tailfit
