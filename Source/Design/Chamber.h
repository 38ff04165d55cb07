#pragma once

#include "Model/Room.h"

namespace tailfit
{
/** Builds an echo chamber: the decay of designRoom(), heard by a microphone that is screened from
    the loudspeaker, among surfaces that scatter all sound. Throws Error as designRoom() does. */
Room designChamber(const RoomDesign& design);

/** Takes away the direct sound and all single reflections, so that the response is Gaussian noise
    from its onset. */
void makeDenseFromOnset(RoomModel& room);
} // namespace tailfit
