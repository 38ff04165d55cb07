#pragma once

// These rules take the flaws of a measurement out of its fitted model. Their limits were chosen on
// the spectrograms of the measured factory rooms, and none of them knows which room it is given.

#include "Model/Room.h"

namespace tailfit::restore
{
/** Replaces the bands at each end of the spectrum that the source did not excite, or that hold only
    a thump or rumble, with a continuation of their neighbours. */
void continueUnexcitedBands(RoomModel& room);

/** Shortens the bands and modes that ring on long after the middle of the spectrum. */
void shortenRinging(RoomModel& room);

/** Brings the reverberation's spectrum near a typical room's, which takes out the colour of the
    clap, cap gun or loudspeaker. */
void removeSourceColour(RoomModel& room);

/** Turns down what lies under 40 Hz, which takes headroom from a mix and is hardly heard. */
void turnDownRumble(RoomModel& room);

/** Makes the sides of a stereo room about equally loud in each band. */
void centreSides(RoomModel& room);

/** Limits the coherence of a stereo tail, which a coincident pair of microphones leaves narrow. */
void widenTail(RoomModel& room);

/** Counts a burst that follows the direct sound, such as a clap's reflection from the ground, as
    part of it. */
void extendDirectOverBurst(Room& room);
} // namespace tailfit::restore
