#pragma once

#include <span>

namespace tailfit
{
/** The statistical bandwidth of some samples, which is that of the flat band whose level fluctuates
    as much as theirs. It resolves about 40 Hz, and is 0 for silence. */
double statisticalBandwidthHz(std::span<const float> samples, double sampleRate);
} // namespace tailfit
