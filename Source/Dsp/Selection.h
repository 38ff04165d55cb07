#pragma once

#include <span>

namespace tailfit
{
/** Returns what nthSmallest() does, in a third of the time for a few hundred values of noise.
   Values in an unlucky order can take time in proportion to the square of their number. */
float nthSmallestOfNoise(std::span<const float> values, size_t index);
} // namespace tailfit
