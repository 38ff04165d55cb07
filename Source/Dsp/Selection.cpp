#include "Dsp/Selection.h"

#include <algorithm>
#include <vector>

namespace tailfit
{
// This is Hoare's quickselect. Its partition has no branches, which noise would make unpredictable.
float nthSmallestOfNoise(std::span<const float> values, size_t index)
{
    std::vector<float> buffers(2 * values.size());
    auto *lower = buffers.data(), *higher = lower + values.size();
    while (true)
    {
        const auto first = values.front(), middle = values[values.size() / 2];
        const auto pivot =
            std::max(std::min(first, middle), std::min(std::max(first, middle), values.back()));

        // Either buffer may hold the values, since neither is written ahead of the reading.
        size_t numLower = 0, numHigher = 0;
        for (const auto value : values)
        {
            lower[numLower] = higher[numHigher] = value;
            numLower += value < pivot ? 1 : 0;
            numHigher += value > pivot ? 1 : 0;
        }

        const auto firstHigher = values.size() - numHigher;
        if (index >= numLower && index < firstHigher)
            return pivot;
        values = index < numLower ? std::span(lower, numLower) : std::span(higher, numHigher);
        index -= index < numLower ? 0 : firstHigher;
    }
}
} // namespace tailfit
