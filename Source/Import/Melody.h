#pragma once

#include <span>

namespace tailfit
{
/** Returns the share of a sound's loud moments that have a clear pitch, other than its most usual
    one. It is 0.2 or more in speech and tunes, and near 0 in an impulse response, whose resonances
    do not move. */
double melodicShare(std::span<const float> samples, double sampleRate);
} // namespace tailfit
