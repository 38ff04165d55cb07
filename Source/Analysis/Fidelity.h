#pragma once

#include "Dsp/Signal.h"
#include "Model/Fidelity.h"

namespace tailfit
{
/** Compares T30, EDT, C80 and level in each channel's octaves from 63 Hz to 8 kHz. Both responses
   are aligned at their onsets and cut where the measurement meets its noise. A band's values are
   means over the channels that support them. Octaves below lowestHz are left blank. */
Fidelity compareResponses(const Signal& measured, const Signal& drawn, double lowestHz = 0);
} // namespace tailfit
