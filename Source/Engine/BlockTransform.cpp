#include "Engine/BlockTransform.h"

#include "Dsp/Maths.h"

#include <algorithm>
#include <map>
#include <mutex>

namespace tailfit::engine
{
std::shared_ptr<const BlockTransform> BlockTransform::ofSize(size_t blockSize)
{
    static std::mutex mutex;
    static std::map<size_t, std::weak_ptr<const BlockTransform>> inUse;

    const std::scoped_lock lock(mutex);
    auto transform = inUse[blockSize].lock();
    if (transform == nullptr)
        inUse[blockSize] = transform = std::make_shared<const BlockTransform>(blockSize);
    return transform;
}

size_t BlockTransform::rowSizeFor(size_t blockSize)
{
    while (blockSize > largestRowSize)
        blockSize /= 4;
    return blockSize;
}

BlockTransform::BlockTransform(size_t blockSize)
    : totalBins(blockSize), binsPerRow(rowSizeFor(blockSize))
{
    addSteps(0, totalBins / binsPerRow, pi / 2);
}

/** Plans the steps for rows that hold a polynomial modulo x^n - exp(i angle). Depth-first order
    keeps the data in cache, and its reverse is a valid order for the inverse transform. */
void BlockTransform::addSteps(size_t firstRow, size_t count, double angle)
{
    if (count == 1)
    {
        steps.push_back({firstRow, 0, {}});
        rows.emplace_back(rowSize(), angle);
        return;
    }

    const auto spacing = count / 4;
    for (auto row = firstRow; row < firstRow + spacing; ++row)
        steps.push_back({row, spacing, twiddlesFor(angle)});
    for (size_t k = 0; k < 4; ++k)
        addSteps(firstRow + k * spacing, spacing, factorAngle(angle, 4, k));
}

bool BlockTransform::forwardStep(const VectorOps& ops, size_t index,
                                 SplitComplex<const float> blocks, float* work,
                                 StripSpan<float> spectrum) const
{
    const auto& step = steps[index];
    const auto size = rowSize();
    if (step.spacing > 0)
    {
        const auto stride = step.spacing * rowStride(), offset = step.row * size;
        const auto from = isOutermost(step) && blocks.real != nullptr
                              ? FourRows<const float>{{blocks.real + offset, blocks.imag + offset},
                                                      step.spacing * size}
                              : FourRows<const float>{rowOf<const float>(work, step.row), stride};
        ops.forwardButterfly(from, {rowOf(work, step.row), stride}, step.twiddles, size);
        return false;
    }

    ops.forwardRow(numRows() == 1 ? blocks : rowOf<const float>(work, step.row), rows[step.row],
                   spectrum.first + step.row * (size / stripSizeFor(size)) * spectrum.stride,
                   spectrum.stride, size);
    return true;
}

void BlockTransform::forward(const VectorOps& ops, SplitComplex<const float> blocks,
                             StripSpan<float> spectrum) const
{
    constexpr auto mostRows = largestOneStepSize / tickSize;
    alignas(64) float work[2 * largestOneStepSize + mostRows * floatsPerCacheLine];
    for (size_t step = 0; step < steps.size(); ++step)
        forwardStep(ops, step, blocks, work, spectrum);
}

bool BlockTransform::inverseStep(const VectorOps& ops, size_t index, const Products& products,
                                 float* work, float* block) const
{
    const auto& step = steps[steps.size() - 1 - index];
    const auto size = rowSize();
    if (step.spacing > 0)
    {
        const auto stride = step.spacing * rowStride();
        const auto to = isOutermost(step) ? FourRows<float>{{nullptr, block + step.row * size},
                                                            step.spacing * size}
                                          : FourRows<float>{rowOf(work, step.row), stride};
        ops.inverseButterfly({rowOf<const float>(work, step.row), stride}, to, step.twiddles, size);
        return false;
    }

    alignas(64) float bins[2 * largestRowSize];
    ops.sumProducts(products, step.row, bins, size);
    ops.inverseRow(bins, rows[step.row],
                   numRows() == 1 ? SplitComplex<float>{nullptr, block} : rowOf(work, step.row),
                   size);
    return true;
}

void BlockTransform::undoStep(const VectorOps& ops, size_t index, StripSpan<const float> spectrum,
                              float* work) const
{
    const auto& step = steps[index];
    const auto size = rowSize();
    if (step.spacing > 0)
    {
        const auto stride = step.spacing * rowStride();
        ops.inverseButterfly({rowOf<const float>(work, step.row), stride},
                             {rowOf(work, step.row), stride}, step.twiddles, size);
        return;
    }

    alignas(64) float bins[2 * largestRowSize];
    const auto numStrips = size / stripSizeFor(size);
    for (size_t strip = 0; strip < numStrips; ++strip)
        std::copy_n(spectrum.first + (step.row * numStrips + strip) * spectrum.stride,
                    floatsPerStrip(), bins + strip * floatsPerStrip());
    ops.inverseRow(bins, rows[step.row], rowOf(work, step.row), size);
}
} // namespace tailfit::engine
