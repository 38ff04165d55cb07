#pragma once

#include <cstddef>
#include <span>
#include <utility>

namespace tailfit
{
/** The inner loops of the audio path, compiled for one instruction set. A peak is the largest
    magnitude, or NaN if any sample is NaN. A result may be the same buffer as an operand. */
struct AudioOps
{
    float (*peakOf)(const float* samples, size_t count);
    float (*copyWithPeak)(const float* from, float* to, size_t count);

    /** Returns the peaks of the second operand and of the sum. */
    std::pair<float, float> (*addWithPeaks)(const float* a, const float* b, float* sums,
                                            size_t count);

    /** Copies into a long buffer that is written in order, and fetches what is written next. */
    void (*append)(const float* from, float* to, size_t count);

    void (*scale)(const float* from, float gain, float* to, size_t count);
    void (*addScaled)(const float* from, float gain, float* sums, size_t count);

    /** Sums the differences of each sample's neighbours, the nearest first, with these weights. */
    void (*differentiate)(const float* samples, std::span<const float> weights, float* slopes,
                          size_t count);

    /** Reads each sample delayed by less than one, by cubic Hermite interpolation. */
    void (*interpolate)(const float* samples, const float* slopes, const float* delays, float* to,
                        size_t count);
};

/** The loops for the best instruction set that this processor has. It is real-time from its second
    call on. */
const AudioOps& audioOps();
} // namespace tailfit
