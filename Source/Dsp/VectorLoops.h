#pragma once

#include "Dsp/Fft.h"

#include <array>
#include <span>

namespace tailfit
{
/** Several cascades of two-pole sections on one input. Each section's numerator is 1 - z^-2. They
   are in double precision because a low third of an octave has its poles very near 1. */
struct ResonatorCascades
{
    static constexpr size_t numLanes = 8, numSections = 4;

    /** Each section runs a sample behind the one before, so that none waits for another. */
    static constexpr size_t latency = numSections - 1;

    using Lanes = std::array<double, numLanes>;

    struct Section
    {
        Lanes a1{}, a2{}, y1{}, y2{};

        /** What the section before gave at the last sample. */
        Lanes input{};
    };

    std::array<Section, numSections> sections;
    Lanes gain{};
    size_t numUsedLanes = 0;
    double x1 = 0, x2 = 0;
};

/** The inner loops of fitting and drawing, built for several instruction sets. These agree to
    rounding. No array needs to be aligned. */
struct VectorLoops
{
    /** result = scale * a * b. The result may be one of the factors. */
    void (*multiply)(const Complex* a, const Complex* b, float scale, Complex* result,
                     size_t count);

    /** sums += scale * a * conj(b) */
    void (*addConjugateProducts)(const Complex* a, const Complex* b, float scale, Complex* sums,
                                 size_t count);

    /** The sum of a * conj(b). */
    std::complex<double> (*innerProduct)(const Complex* a, const Complex* b, size_t count);
    double (*sumOfSquares)(const float* values, size_t count);

    /** The sum of a * b, in double precision throughout. */
    double (*preciseInnerProduct)(const float* a, const float* b, size_t count);

    /** The result is the sum of consecutive rows, each of the given length, times their gains. */
    void (*combineRows)(const Complex* rows, std::span<const Complex> gains, Complex* result,
                        size_t count);

    /** Adds the rows times their gains. Their number is even, and their length a multiple of 32. */
    void (*addRealRows)(const float* rows, std::span<const float> gains, float* sums, size_t count);

    /** Converts between the spectrum of a real signal and the half-size FFT of its samples packed
        in pairs as complex numbers. Each bin from low upwards is combined with its mirror image,
        from high downwards. The direction is 1 or -1. */
    void (*splitRealSpectrum)(Complex* low, Complex* high, const Complex* twiddles, size_t count,
                              float direction, float scale);

    /** Runs the filters, and adds the energy of each one's output to the sums. */
    void (*addFilteredEnergies)(ResonatorCascades& filters, std::span<const float> samples,
                                ResonatorCascades::Lanes& sums);

    /** These work in place, to about 1e-14. Exponents are limited to 700 either way, and a
        logarithm needs a positive normal number. */
    void (*exponentials)(std::span<double> values);
    void (*logarithms)(std::span<double> values);

    /** For each pair of rows, sums their products times the weights, into the lower triangle of a
        matrix. The rows are consecutive, and as long as the weights: a multiple of 8. */
    void (*weightedProducts)(const double* rows, size_t numRows, std::span<const double> weights,
                             double* sums);

    /** The largest absolute value, or 0 if there is none. */
    float (*peakMagnitude)(std::span<const float> values);
};

/** Returns the loops for the best instruction set of this processor. */
const VectorLoops& vectorLoops();
} // namespace tailfit
