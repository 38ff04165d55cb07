#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace tailfit
{
/** A peak of a power spectrum. Its place and its half-width at half power are in bins. */
struct TonePeak
{
    double bin;
    float power, halfWidth;
};

/** The most tones that are found in one spectrum, from the lowest up. It bounds the work. */
inline constexpr size_t mostTones = 512;

/** Finds the tones in a power spectrum that was taken under a Hann window, or one like it: the
   peaks that stand far above their surroundings, and that are not the side lobes of a stronger one.
   A tone may have close neighbours, and need not fill the window.

    Real-time, if the result has the capacity for mostTones. */
void findTones(std::span<const float> powers, size_t numSurroundingBins,
               std::vector<TonePeak>& tones);
} // namespace tailfit
