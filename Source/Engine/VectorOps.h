#pragma once

#include "Engine/RowTwiddles.h"

#include <span>

namespace tailfit::engine
{
/** A gain that is start + step * n at sample n of a tick. */
struct GainRamp
{
    float start = 1, step = 0;

    bool isSilent() const { return start == 0 && step == 0; }
};

/** Complex values with their real and imaginary parts in separate arrays. */
template <typename Float>
struct SplitComplex
{
    Float *real, *imag;
};

/** Four equally spaced rows of complex values. */
template <typename Float>
struct FourRows
{
    SplitComplex<Float> first;
    size_t stride;
};

/** A run of consecutive partitions of one route, and the consecutive input spectra that they
    multiply. Both are stored by strip, then by partition or slot, so that the sum reads memory
    sequentially. */
struct ProductRun
{
    /** These point to the run's first partition and to its first slot, in the first strip. */
    const float *partitions, *spectra;

    /** The numbers of partitions and of slots that are stored for each strip. */
    size_t depth, numSlots;
    size_t firstPartition, count;
};

/** The spectral products whose sum is one block of one output.

    The sum is limited by memory bandwidth, so one sweep over the partitions serves four blocks:
    this one, and the next three, which then lack only the input that is yet to come. The rows
    take turns to sweep, which keeps the load even. */
struct Products
{
    std::span<const ProductRun> runs;

    /** The sums that the sweeps left for later blocks: three for each strip. */
    float* partialSums;

    /** By row number modulo 4, the number of blocks since its sweep, or 0 to sweep now. */
    std::array<size_t, blocksPerSweep> ages;
};

/** The engine's inner loops, compiled for one instruction set. A row's size is always a whole
    number of tiles. */
struct VectorOps
{
    const char* instructionSet;

    /** Copies samples, and writes 0 for any that is not finite or is over 300 dB from full
        scale. Returns whether any sample that it wrote is not 0. */
    bool (*copySanitised)(const float* from, float* to, size_t count);

    /** Writes tail + gain * (input convolved with tickSize taps). The position of the first
        sample within its tick sets the ramp's phase. See headOverrun for the buffers' padding. */
    void (*addHead)(const float* taps, const float* input, GainRamp gain, size_t position,
                    const float* tail, float* output, size_t count);

    /** Adds one tick of samples, multiplied by a gain ramp. */
    void (*addTick)(const float* from, GainRamp gain, float* to);

    /** A radix-4 butterfly, and its inverse multiplied by 4. Both may work in place. The inverse
        skips the real parts if their destination is null. */
    void (*forwardButterfly)(FourRows<const float> from, FourRows<float> to, const Twiddles&,
                             size_t size);
    void (*inverseButterfly)(FourRows<const float> from, FourRows<float> to, const Twiddles&,
                             size_t size);

    /** Transforms one row into strips that start a stride apart. */
    void (*forwardRow)(SplitComplex<const float> from, const RowTwiddles&, float* strips,
                       size_t stride, size_t size);

    /** The inverse of that, multiplied by the size, from consecutive tiles. It skips the real parts
        if their destination is null. */
    void (*inverseRow)(const float* tiles, const RowTwiddles&, SplitComplex<float> to, size_t size);

    /** Writes one row of the sum of all products, as consecutive tiles. */
    void (*sumProducts)(const Products&, size_t row, float* bins, size_t size);
};

/** The loops for the best instruction set that this processor has. */
const VectorOps& vectorOps();
} // namespace tailfit::engine
