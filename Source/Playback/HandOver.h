#pragma once

#include "Model/Controls.h"
#include "Synthesis/Draw.h"

namespace tailfit
{
/** These return a room's samples as they play, at their own rate and with their own channels and
    timing. The decay controls act as a gain against time in each band, which is the ratio of the
    edited model's power to the fitted model's. In an extended room, each band also crossfades to
    the drawn tail at its hand-over time. Where neither applies, the samples are returned unchanged.
    The sample rate in the options is ignored. */
Signal playSamples(const Extended& room, const Controls& controls, DrawOptions options,
                   const Progress& progress = {});
Signal playSamples(const Sampled& room, const Controls& controls, const Progress& progress = {});

/** Half the length of the crossfade around a hand-over time, in any band. */
double handOverHalfSeconds(double handOverSeconds);
} // namespace tailfit
