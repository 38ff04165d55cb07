#pragma once

#include "Dsp/Signal.h"
#include "Model/Sound.h"

namespace tailfit
{
/** Corrects a stereo or true-stereo draw so that the tail of each pair has the model's coherence in
    every third-octave band, over any few decibels of decay. Conditioning uses overlapping bands,
    and leaves about half of the random error that a steep third-octave filter would measure. */
void correctPairCoherence(Signal& drawn, const Modelled& room);
} // namespace tailfit
