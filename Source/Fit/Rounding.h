#pragma once

#include "Dsp/Signal.h"

namespace tailfit
{
/** How many samples to keep of a response that was rounded to whole numbers without dither.

    While the sound spans a few steps, rounding adds steady white noise, which the fit allows for.
    Once it sinks under half a step, sound and noise vanish together, which would pass for decay.
    Any other response is kept whole. */
size_t lengthAboveRounding(const Signal& response);
} // namespace tailfit
