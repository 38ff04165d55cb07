#pragma once

#include "Dsp/Signal.h"

namespace tailfit
{
/** An audible difference between a draw and its measurement that octave values do not show. */
struct Fault
{
    enum class Kind
    {
        lostResonance,
        addedResonance,
        lostEcho,
        addedEcho,
        bandDropsOut,
        bandRingsOn,
        implausibleLength
    };

    Kind kind = Kind::lostResonance;

    /** Where it is worst. An echo has no frequency, and a resonance has no time. For a length, the
        time is the decay time. */
    double hz = 0, seconds = 0;

    /** By how much the two differ there. */
    double errorDb = 0;
};

/** Compares resonances, echoes and the decay of each third of an octave in the first two channels,
    and returns the faults with the largest first. A fault that both channels have counts once. The
    responses are aligned at their onsets. Lengths are a matter of the model: see
   Import/FidelityCheck.h. */
std::vector<Fault> findFaults(const Signal& measured, const Signal& drawn);
} // namespace tailfit
