#pragma once

#include "Match/Background/BandFrames.h"

namespace tailfit
{
/** A sound's long-term spectrum up to 4 kHz, at four times the frames'
    resolution. Only the frames that are marked are read. */
struct FineSpectrum
{
    FineSpectrum() = default;
    FineSpectrum(const BandFrames& sound, const std::vector<bool>& isUsed);

    /** They have no particular scale. */
    std::vector<float> powers;
    double binHz = 1;

    /** The bands from this one up lie beyond it. */
    size_t numBands = 0;

    /** For each of the others, its true power over that in the frames, into which the harmonics of
        a voice leak from its neighbours. */
    std::vector<double> leakageCorrections;
};
} // namespace tailfit
