#pragma once

#include "Dsp/Signal.h"
#include "Match/Pair/BandRecovery.h"

namespace tailfit
{
/** Returns the mono sum at a rate, with a peak of 1. If the channels cancel, it returns the first.
 */
std::vector<float> monoAt(const Signal& signal, double sampleRate);

/** Resamples a take that runs longer by a fraction. */
Signal withoutDrift(Signal signal, double drift);

/** Returns the samples from a time on, which may be negative, with zeros where there are none. */
std::vector<float> shiftedPart(std::span<const float> samples, double fromSeconds, size_t count,
                               double rate);

/** The wet take's channel and the dry take, which starts a time before it. */
struct AlignedTakes
{
    std::span<const float> wet, dry;
    double sampleRate, dryLeadSeconds;
    bool isInverted;
};

PairSpectra transformPair(const AlignedTakes& takes, double responseSeconds, uint64_t seed);
} // namespace tailfit
