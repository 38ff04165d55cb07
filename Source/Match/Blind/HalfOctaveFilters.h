#pragma once

#include "Analysis/Butterworth.h"

#include <array>
#include <span>

namespace tailfit
{
/** Band-passes on one input, a lane for each. These are ResonatorCascades in single precision, with
    twice the lanes and no latency. They round alike with every instruction set. */
struct HalfOctaveFilters
{
    static constexpr size_t numLanes = 16;
    using Lanes = std::array<float, numLanes>;

    /** Writes each lane's mean power in each whole block, block after block. */
    void measure(std::span<const float> samples, size_t blockSize, float* powers) const;

    Lanes gain{};
    std::array<Lanes, numFilterSections> a1{}, a2{};
};
} // namespace tailfit
