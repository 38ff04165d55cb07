#pragma once

#include "Dsp/Fft.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace tailfit
{
/** The transform behind a long ComplexFft. FFTW's estimated plans read many rows that lie a power
    of 2 apart, which slows them several times once the data leave the first-level cache.

    This decimates in time (Cooley and Tukey 1965). It gathers transforms of leafSize points into
    the output in digit-reversed order, and joins them there, depth first. */
struct MixedRadixFft
{
    static constexpr size_t leafSize = 8;

    /** Joins as many transforms as its radix, each as long as its twiddle factors, into one. */
    struct Pass
    {
        size_t radix = 0;
        AlignedVector<Complex> twiddles;
    };

    /** Returns nothing for a size or a processor for which FFTW is as fast. */
    static std::optional<MixedRadixFft> plan(size_t size);

    /** The direction is the sign of the exponent. The rules of ComplexFft apply. */
    void run(const Complex* input, Complex* output, float direction) const;

    /** From the shortest transforms to the longest. */
    std::vector<Pass> passes;

    /** Where in the output the leaf that starts at each input sample goes. */
    std::vector<uint32_t> leafOffsets;
};
} // namespace tailfit
