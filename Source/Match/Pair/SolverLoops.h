#pragma once

#include "Dsp/Fft.h"

#include <span>

// The solver stops before it converges, so its result follows its rounding. Unlike VectorLoops,
// these round alike with every instruction set.

namespace tailfit
{
/** Multiplies each value by its factor for a direction of 1, and by the conjugate for -1. */
void multiplyUnfused(std::span<Complex> values, const Complex* factors, float direction);

/** Multiplies each sample by the scale times its weight. */
void weighSamples(std::span<Complex> samples, const float* weights, float scale);
} // namespace tailfit
