#pragma once

#include "Analysis/BandFilters.h"
#include "Dsp/VectorLoops.h"

#include <complex>

namespace tailfit
{
inline constexpr size_t numFilterSections = ResonatorCascades::numSections;

/** One pole of each conjugate pair of an analogue band-pass with these edges. */
std::array<std::complex<double>, numFilterSections> bandPassPoles(double low, double high);

/** Returns the filters of up to ResonatorCascades::numLanes bands, at rest. */
ResonatorCascades butterworthFilters(std::span<const FilterBand> bands, double sampleRate);
} // namespace tailfit
