#pragma once

#include "Engine/VectorOps.h"

#include <memory>

namespace tailfit::engine
{
/** A stored spectrum. Its strips are stride floats apart. */
template <typename Float>
struct StripSpan
{
    Float* first;
    size_t stride;
};

/** The FFT for overlap-save: two blocks of N real samples become N complex bins. It runs in steps
    of about a microsecond, so that a caller can spread one transform over many callbacks.

    It uses the right-angle convolution of Crandall and Fagin (1994). One block supplies the real
    parts and the next the imaginary parts. A product of such polynomials modulo x^N - i equals the
    real product modulo x^2N + 1, whose upper half is what overlap-save keeps.

    Radix-4 butterflies factor x^N - i until each factor fits the first-level cache. Such a factor
    is called a row, and one step factors it the rest of the way. Convolution does not need the bins
    in order of frequency, so they are never sorted. That, and keeping real and imaginary parts
    apart, makes it faster than a general FFT. */
class BlockTransform
{
public:
    /** Returns the one shared transform of this size, which must be a power of two. It locks and
        allocates. */
    static std::shared_ptr<const BlockTransform> ofSize(size_t blockSize);

    static size_t rowSizeFor(size_t blockSize);

    explicit BlockTransform(size_t blockSize);

    size_t blockSize() const { return totalBins; }
    size_t rowSize() const { return binsPerRow; }
    size_t numRows() const { return rows.size(); }
    size_t floatsPerStrip() const { return 2 * stripSizeFor(rowSize()); }
    size_t numSteps() const { return steps.size(); }

    /** The number of floats of workspace that must persist from one step to the next. */
    size_t workSize() const { return numRows() > 1 ? numRows() * rowStride() : 0; }

    /** Runs one step of the forward transform. Call it with step numbers in rising order.
        Returns true if the step was a row's FFT, and false if it was a butterfly. The blocks may be
        null if their samples are put into the workspace instead, with forEachRowOfSamples(). */
    bool forwardStep(const VectorOps& ops, size_t step, SplitComplex<const float> blocks,
                     float* work, StripSpan<float> spectrum) const;

    /** Runs every step, for a block of up to largestOneStepSize. */
    void forward(const VectorOps& ops, SplitComplex<const float> blocks,
                 StripSpan<float> spectrum) const;

    /** As forwardStep(), for the inverse transform of a sum of spectral products. The result is
        one block, which is not normalised and so is N times too large. */
    bool inverseStep(const VectorOps& ops, size_t step, const Products& products, float* work,
                     float* block) const;

    /** Undoes one forward step, for a transform of several rows. Call it with step numbers in
        falling order. It leaves both blocks in the workspace, N times too large. */
    void undoStep(const VectorOps& ops, size_t step, StripSpan<const float> spectrum,
                  float* work) const;

    /** If a forward step reads samples, calls visit(offset, row) for each of its rows in the
        workspace, with that row's offset in the two blocks. */
    template <typename Visit>
    void forEachRowOfSamples(size_t step, float* work, Visit visit) const
    {
        if (isOutermost(steps[step]))
            for (auto row = steps[step].row; row < numRows(); row += steps[step].spacing)
                visit(row * rowSize(), rowOf(work, row));
    }

private:
    /** A radix-4 butterfly over four rows, or the FFT of one row if spacing is 0. */
    struct Step
    {
        size_t row, spacing;
        Twiddles twiddles;
    };

    void addSteps(size_t firstRow, size_t count, double angle);

    /** Rows are padded by one cache line, so that those of a butterfly use different cache sets. */
    size_t rowStride() const { return 2 * rowSize() + floatsPerCacheLine; }
    bool isOutermost(const Step& step) const { return 4 * step.spacing * rowSize() == totalBins; }

    template <typename Float>
    SplitComplex<Float> rowOf(Float* array, size_t row) const
    {
        return {array + row * rowStride(), array + row * rowStride() + rowSize()};
    }

    size_t totalBins, binsPerRow;
    std::vector<RowTwiddles> rows;
    std::vector<Step> steps;
};
} // namespace tailfit::engine
