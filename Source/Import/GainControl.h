#pragma once

#include "Import/SoundEvents.h"

namespace tailfit
{
/** A recorder's automatic gain on its way back up after a loud sound. Times are in the file. */
struct GainRecovery
{
    /** When the gain was turned down, and by how much. */
    double startSeconds = 0, depthDb = 0;

    /** The reduction in decibels falls to 0 along a straight line in this time, or else
        exponentially with this time constant. Recorders do either. */
    double releaseSeconds = 1;
    bool isExponential = false;

    double reductionDb(double seconds) const;
};

/** A room's noise is steady. If it is lower after a clap than before and then climbs back, the
    climb is the recorder's gain, whose course is continued back to the clap. */
std::optional<GainRecovery> findGainRecovery(const EventEnvelope& envelope, const SoundEvent& clap,
                                             double noiseBeforeDb);

/** Holds the gain where it was at the start of the recovery. */
void undoGainRecovery(Signal& recording, const GainRecovery& recovery);

/** Returns true if there are signs of a gain that cannot be measured: a slight dip in the noise, or
   a decay that steepens as it does under a fast compressor. */
bool looksCompressed(const EventEnvelope& envelope, const SoundEvent& clap, double noiseBeforeDb);
} // namespace tailfit
