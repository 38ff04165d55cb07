#pragma once

#include "Dsp/Signal.h"

namespace tailfit
{
/** Throws an Error that says what to do if the signal is plainly a sweep, music, speech or steady
    sound. Anything that could be an impulse response passes, silence included. */
void checkIsResponse(const Signal& signal);
} // namespace tailfit
