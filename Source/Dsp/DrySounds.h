#pragma once

#include "Dsp/Signal.h"

namespace tailfit
{
enum class DrySound
{
    click,
    clap,
    drums // Two bars at 100 beats a minute. They loop without a gap.
};

/** A synthesised mono sound with no reverberation, peaking at -6 dBFS, for auditioning a room. */
Signal makeDrySound(DrySound sound, double sampleRate);
} // namespace tailfit
