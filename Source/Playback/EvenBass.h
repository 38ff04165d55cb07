#pragma once

#include "Dsp/PaddedFft.h"

namespace tailfit
{
/** Flattens the peaks and notches of a response between about 40 and 100 Hz, and keeps its decay.
    The gain of a random response swings by 10 dB within a few hertz, so the loudness of a kick drum
    or a bass note would otherwise depend on its pitch and on the seed.

    The spectrum's magnitude and the envelope in time are imposed in turn. The channels are
    measured together, and all get the same gains. The amount runs from 0 to 1. */
void evenBass(std::span<Spectrum> channels, const PaddedFft& paddedFft, double responseSeconds,
              double amount);
} // namespace tailfit
