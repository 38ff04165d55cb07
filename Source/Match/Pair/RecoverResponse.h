#pragma once

#include "Dsp/Progress.h"
#include "Dsp/Signal.h"
#include "Model/Finding.h"
#include "Model/RoomEstimate.h"

namespace tailfit
{
/** Thrown if two takes do not determine a response. The finding says why. */
class UninformativePair : public Error
{
public:
    explicit UninformativePair(Finding why)
        : Error("the pair of takes says too little"), finding(std::move(why))
    {
    }

    Finding finding;
};

struct RecoveredResponse
{
    /** It has the wet take's rate and channels, and no noise floor. */
    Signal response;

    /** How much later the wet take has the dry take's first sample. */
    double offsetSeconds = 0;

    /** The fraction by which the wet take runs longer. */
    double clockDrift = 0;

    /** The length of the wet take that was used. */
    double seconds = 0;

    /** The share of the wet take's power that the response explains. */
    double explainedShare = 0;

    /** The share of that power that comes after the direct sound, in the channel with the most. */
    double reverberantShare = 0;

    /** The late decay time near 1 kHz. */
    double t60Seconds = 0;

    /** The pair determines the decay between these. Outside, the response is continued. */
    double lowestHz = 0, highestHz = 0;
};

/** Finds the response that turns a dry take into a wet one, whatever their offset, gains, sample
    rates and clock drift. The dry take's channels are summed. The guess must have a band or more.
 */
RecoveredResponse recoverResponse(Signal wet, Signal dry, const RoomEstimate& guess,
                                  const Progress& progress = {});
} // namespace tailfit
