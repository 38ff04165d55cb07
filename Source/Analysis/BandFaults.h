#pragma once

#include "Analysis/Faults.h"
#include "Dsp/FilterBank.h"

#include <array>

namespace tailfit
{
/** The checks reach this frequency, follow a decay this far down, and keep this far above the
    noise. A greater depth or a smaller margin finds fainter faults, but also compares the
    measurement's noise with a draw that has none. */
inline constexpr double highestCheckedHz = 11400, checkedDepthDb = 45, checkedMarginDb = 12;

/** The measurement first, and the draw second. */
template <typename T>
using Both = std::array<T, 2>;

/** Adds a fault for each stretch of the given time in which a band drops out or rings on alone. */
void checkBands(std::vector<Fault>& faults, const FilterBank& bank, const Both<Spectrum>& spectra,
                double seconds);
} // namespace tailfit
