#pragma once

#include "Dsp/Signal.h"

namespace tailfit
{
/** Makes an impulse response start a number of samples earlier. What would then lie before its
    start is not simply cut off, which would change its tone: the first millisecond makes up for it,
    up to the given frequency. */
void advanceResponse(Signal& response, size_t numSamples, double highestHz);
} // namespace tailfit
