#pragma once

#include "Dsp/CellTable.h"
#include "Fit/Subband/NormalEquations.h"
#include "Fit/Subband/PowerCells.h"

namespace tailfit
{
/** The negative log-likelihood of one band's cells under a PiecewiseDecay. */
class DecayLikelihood
{
public:
    /** The cells must outlive this. */
    explicit DecayLikelihood(const PowerCells& cells);

    /** Adds it, with its gradient and information, to those of band b. */
    void addTo(NormalEquations& equations, size_t b, const PiecewiseDecay& decay);

private:
    const PowerCells* band;
    CellTable table;
};
} // namespace tailfit
