#pragma once

#include "Analysis/BandFilters.h"

#include <optional>

namespace tailfit
{
/** Where a decay meets its noise, or its file's end. Energies are per block. */
struct NoiseFloor
{
    /** Blocks from this one on tell nothing about the decay. */
    size_t endBlock = 0;

    /** Steady noise under the decay. About 0 if the file ends first. */
    double noiseEnergy = 0;

    /** The late decay, continued: its energy at endBlock, and its fall, which is above 0. */
    double endEnergy = 0;
    double fallDbPerBlock = 0;

    /** From the smoothed peak down to the noise, or to the level at the file's end. */
    double rangeDb = 0;

    /** What the decay would hold from endBlock on. */
    double tailEnergy() const;
};

/** Lundeby's iteration between the noise level and the late slope. It approaches from the loud
    side, so that a fade-out does not pass for the noise. The bandwidth says how much smoothing
    the energies need. Empty if they hold no decay of at least 10 dB. */
std::optional<NoiseFloor> findNoiseFloor(const BlockEnergies& blocks, double bandwidthHz);
} // namespace tailfit
