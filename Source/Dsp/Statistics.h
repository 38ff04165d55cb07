#pragma once

#include "Dsp/Fft.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <ranges>
#include <span>
#include <vector>

namespace tailfit
{
/** The sum of a[n] * b[n] over the shorter of the two, in double precision. */
double innerProduct(std::span<const float> a, std::span<const float> b);

/** No finite sample overflows or underflows here. VectorLoops::sumOfSquares is faster, but works in
    single precision. */
inline double sumOfSquares(std::span<const float> samples)
{
    return innerProduct(samples, samples);
}

/** The mean of the squared magnitudes of the samples from first up to end. */
inline double meanPower(std::span<const Complex> samples, size_t first, size_t end)
{
    double sum = 0;
    for (auto n = first; n < end; ++n)
        sum += squaredMagnitude(samples[n]);
    return sum / static_cast<double>(end - first);
}

/** The value that sorting would put at an index, which must lie within the values. */
template <std::ranges::sized_range Range>
auto nthSmallest(const Range& values, size_t index)
{
    std::vector<std::ranges::range_value_t<Range>> copy(values.begin(), values.end());
    std::nth_element(copy.begin(), copy.begin() + static_cast<ptrdiff_t>(index), copy.end());
    return copy[index];
}

/** Of an even number of values, this is the upper of the middle two. There must be at least one. */
template <std::ranges::sized_range Range>
auto median(const Range& values)
{
    return nthSmallest(values, std::ranges::size(values) / 2);
}

/** The value whose rank is nearest to a fraction of the way from the smallest to the largest. There
    must be at least one. */
template <std::ranges::sized_range Range>
auto quantile(const Range& values, double fraction)
{
    const auto last = static_cast<double>(std::ranges::size(values) - 1);
    return nthSmallest(values, static_cast<size_t>(std::lround(fraction * last)));
}
} // namespace tailfit
