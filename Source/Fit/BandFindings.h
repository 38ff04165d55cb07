#pragma once

#include "Fit/Preparation.h"
#include "Fit/Subband/BankFit.h"

namespace tailfit
{
/** Returns what the bands' fits found: a fade-out, a tail cut short, bands that hold only noise,
   and too little range above the noise. */
Findings findingsOnBands(const BankFit& bank, const PreparedResponse& prepared,
                         double usableSeconds);
} // namespace tailfit
