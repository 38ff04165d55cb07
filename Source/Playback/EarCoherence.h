#pragma once

#include "Dsp/Signal.h"
#include "Head/Head.h"

namespace tailfit
{
/** Returns the head's diffuse field as it is to be mixed from a tail and its twin, which are the
    two channels. Coherence changes steeply within an octave, so a tail's colour and its chance
   would move the octave's as a whole. This corrects that by a little, in the sound after a time. */
std::vector<Head::Diffuse> diffuseFieldFor(const Head& head, const Signal& tailAndTwin,
                                           double lateSeconds);
} // namespace tailfit
