#pragma once

#include "Dsp/Subband.h"
#include "Model/BandDecay.h"

namespace tailfit
{
/** Fits what the band's slopes leave over in its first cells, whose energies are given.

    The ratio of measured to slope power, on warped time and mirrored so that it does not wrap
    round, is the power spectrum of the band's frequency response with the slopes divided out. Its
    cosine transform is that response's autocovariance, which goes to Leglaive's ARMA estimator. */
Envelope fitEnvelope(const BandDecay& band, const CellSpacing& spacing,
                     std::span<const double> energies);
} // namespace tailfit
