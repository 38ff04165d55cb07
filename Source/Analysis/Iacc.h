#pragma once

#include "Analysis/RoomAcoustics.h"

#include <span>

namespace tailfit
{
/** The greatest normalised cross-correlation within 1 ms of lag (ISO 3382-1, annex B), from the
    onset to the split, from there to the end of the samples, and over both. The two channels are
    equally long. */
BandIacc interauralCorrelation(std::span<const float> left, std::span<const float> right,
                               double sampleRate, size_t onset, double splitSeconds,
                               double highestHz);
} // namespace tailfit
