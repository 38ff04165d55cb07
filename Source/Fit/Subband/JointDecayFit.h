#pragma once

#include "Fit/Subband/PiecewiseDecay.h"
#include "Fit/Subband/PowerCells.h"

namespace tailfit
{
/** Fits all bands of a response together, for the greatest posterior under addRoomPrior(). The
    bands are in order of frequency. docs/internals/model.md derives the method. */
std::vector<PiecewiseDecay> fitDecays(std::span<const PowerCells> bands);

/** The same for another view of a room that has been fitted, under addReferencePrior(). Only the
    reference's steps and the fall of its noise are used. */
std::vector<PiecewiseDecay> fitDecaysNear(std::span<const PowerCells> bands,
                                          std::span<const PiecewiseDecay> reference);

/** Returns the noise's power at a time in the band, including what is known beforehand. */
double noisePowerAt(const PiecewiseDecay& decay, const PowerCells& band, double seconds);
} // namespace tailfit
