#pragma once

#include "Dsp/Fft.h"
#include "Engine/VectorOps.h"

namespace tailfit::engine
{
/** Where a spectrum goes: its tiles, row after row, start a stride apart. */
struct TileSpan
{
    float* first;
    size_t stride;
};

/** The transform of two blocks of N real samples into N complex bins, in steps of a microsecond or
    so, which a caller may spread over many callbacks.

    It is the right-angle convolution of Crandall and Fagin (1994): with one block as real parts and
    the next as imaginary parts, a product of polynomials modulo x^N - i is the real one modulo
    x^2N + 1, whose upper half is what overlap-save keeps. Radix-4 steps factor x^N - i until each
    factor, a row, fits the first-level cache. FFTW then transforms each row. Bin k of every row of
    M bins lies within one bin of the frequency k / M. */
class BlockTransform
{
public:
    /** Shared while in use. The size is a power of two. Locks and allocates. */
    static std::shared_ptr<const BlockTransform> ofSize(size_t blockSize);

    static size_t rowSizeFor(size_t blockSize);

    explicit BlockTransform(size_t blockSize);

    size_t blockSize() const { return rows * rowSize(); }
    size_t rowSize() const { return fft.size(); }
    size_t numRows() const { return rows; }
    size_t numSteps() const { return steps.size(); }

    /** The floats that a transform needs to keep from one step to the next. */
    size_t workSize() const { return rows > 1 ? rows * rowStride() : 0; }

    /** Both take steps in rising order, and return whether the step transformed a row. */
    bool forwardStep(const VectorOps& ops, size_t step, Split<const float> blocks, float* work,
                     TileSpan spectrum) const;

    /** Of a sum of products. The result is one block, N times too large. */
    bool inverseStep(const VectorOps& ops, size_t step, const Products& products, float* work,
                     float* block) const;

private:
    /** A butterfly of four rows, or with no spacing the transform of one. */
    struct Step
    {
        size_t row, spacing;
        Twiddles twiddles;
    };

    void addSteps(size_t firstRow, size_t count, double angle);

    /** Padded, so that the rows of a butterfly fall into different cache sets. */
    size_t rowStride() const { return 2 * rowSize() + 16; }
    bool isOutermost(const Step& step) const { return 4 * step.spacing == rows; }

    template <typename Float>
    Split<Float> rowOf(Float* array, size_t row) const
    {
        return {array + row * rowStride(), array + row * rowStride() + rowSize()};
    }

    ComplexFft fft;
    size_t rows;
    std::vector<Step> steps;
    AlignedVector<float> twists;
};
} // namespace tailfit::engine
