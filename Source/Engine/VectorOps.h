#pragma once

#include "Engine/Sizes.h"

#include <array>
#include <complex>
#include <span>

namespace tailfit::engine
{
/** A gain that is start + step * n at sample n of a tick. */
struct Ramp
{
    float start = 1, step = 0;
};

/** Complex values with their real and imaginary parts in separate arrays. */
template <typename Float>
struct Split
{
    Float *real, *imag;
};

/** Four equally spaced rows of complex values. */
template <typename Float>
struct Quad
{
    Split<Float> first;
    size_t stride;
};

/** w, w^2 and w^3 for one radix-4 butterfly. */
using Twiddles = std::array<std::complex<float>, 3>;

/** Consecutive partitions of one route, and the consecutive input spectra that they multiply. Both
    are stored by row, then by tile, then by partition or slot, so that sums read straight through.
 */
struct Term
{
    /** At the run's first partition and first slot. */
    const float *partitions, *spectra;

    /** How many partitions a row holds before each tile, and last of all in total. */
    const uint32_t* tileStarts;
    size_t numSlots, firstPartition, count;
};

/** Of the bins in a row. The two mirror each other in frequency, so they are equally much work. */
enum class Half
{
    neither,
    lower,
    upper
};

/** What one block of one output sums.

    Memory is slower than arithmetic, so whatever is read serves two blocks: this one, and the next,
    which then lacks only its first partition. The halves of a row take turns at that. */
struct Products
{
    std::span<const Term> terms;

    /** Room for one spectrum, and the half of it that the block before left sums in. */
    float* carried;
    Half carriedHalf;
};

/** The engine's inner loops, compiled for one instruction set. Sizes of rows are whole tiles. */
struct VectorOps
{
    const char* instructionSet;

    /** Copies, with 0 for whatever is not finite, or is absurdly large or small. Returns whether
        anything else was there. */
    bool (*admit)(const float* from, float* to, size_t count);

    /** Writes tail + gain * (taps * input), for tickSize taps. The first sample is at the given
        position in its tick. See headOverrun. */
    void (*addHead)(const float* taps, const float* input, Ramp gain, size_t position,
                    const float* tail, float* output, size_t count);

    /** Adds one tick. */
    void (*addTick)(const float* from, Ramp gain, float* to);

    /** One radix-4 step, and its inverse times 4. Both may work in place. An inverse with no array
        for the real parts leaves them out. */
    void (*split)(Quad<const float> from, Quad<float> to, const Twiddles&, size_t size);
    void (*join)(Quad<const float> from, Quad<float> to, const Twiddles&, size_t size);

    /** Multiplies by the factors and interleaves, and the reverse with their conjugates. */
    void (*twist)(Split<const float> from, Split<const float> factors, float* to, size_t size);
    void (*untwist)(const float* from, Split<const float> factors, Split<float> to, size_t size);

    /** Turns interleaved bins into tiles that start a stride apart. */
    void (*storeTiles)(const float* bins, float* tiles, size_t stride, size_t size);

    /** Writes one row of the sum of all products, interleaved. */
    void (*sumProducts)(const Products&, size_t row, float* bins, size_t size);
};

/** For the best instruction set that this processor has. */
const VectorOps& vectorOps();
} // namespace tailfit::engine
