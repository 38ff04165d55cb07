#include "Capture/Clipping.h"

#include <algorithm>
#include <cmath>

namespace tailfit
{
namespace
{
/** Below this peak, the quantisation steps of 16-bit audio look like flat tops. */
constexpr float minClippingPeak = 0.03f;

/** A sample counts as equal to the peak above this fraction of it. */
constexpr float atPeakRatio = 0.9999f;

/** The sample after a flat top is below this fraction of the peak. A ratio nearer to 1 would take
    the smooth crest of a low tone for clipping. */
constexpr float flatTopDropRatio = 0.998f;

/** This many samples at full scale count as clipping. */
constexpr size_t minFullScaleSamples = 8;
} // namespace

float highestMagnitude(std::span<const float> samples)
{
    float peak = 0;
    for (const auto sample : samples)
        peak = std::max(peak, std::abs(sample));
    return peak;
}

bool isClipped(std::span<const float> samples)
{
    const auto peak = highestMagnitude(samples);
    // Quiet signals are not checked.
    if (peak < minClippingPeak)
        return false;

    size_t atPeak = 0, flatTops = 0, run = 0;
    for (const auto sample : samples)
    {
        if (std::abs(sample) >= atPeakRatio * peak)
        {
            ++atPeak;
            ++run;
            continue;
        }
        // A sine that is slow enough to stay level for three samples cannot then drop this far, so
        // this is a flat top.
        if (run >= 3 && std::abs(sample) < flatTopDropRatio * peak)
            ++flatTops;
        run = 0;
    }
    return flatTops >= 2 || (atPeak >= minFullScaleSamples && peak > atPeakRatio && peak <= 1);
}
} // namespace tailfit
