#pragma once

#include "Augment/RoomPrototype.h"
#include "Dsp/Random.h"

namespace tailfit
{
/** What a new room is made for. */
struct RoomAim
{
    double sampleRate = 16000;

    /** The model has about this broadband T30 once its direct sound has this ratio. */
    double t30Seconds = 0.5, directRatioDb = 0;

    /** The direction from which the direct sound arrives. */
    Vector3 direction{1, 0, 0};
};

/** Returns a mono room that is like the prototype as another real room would be: it has its own
    size, reflections, and decay and level by frequency. Its direct sound is an added pulse of gain
   1, which the caller scales. */
Room variedRoom(const RoomPrototype& prototype, const RoomAim& aim, Random random);

/** Returns the part of a factor on the decay time that is put down to the walls. The reverberant
    energy grows by it too. The rest is a change of size, which leaves the direct ratio alone. */
double stretchByAbsorption(double stretch);
} // namespace tailfit
