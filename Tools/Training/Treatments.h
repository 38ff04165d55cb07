#pragma once

#include "Training/Chance.h"

/* What a mixer, a recorder or a codec does to a take, each with random settings. */

namespace tailfit::training
{
void compress(Samples& samples, Chance& chance);

/** These turn down what lies below a threshold, which is always above the quietest parts. */
void expand(Samples& samples, Chance& chance);
void gate(Samples& samples, Chance& chance);

/** Learns the noise from the quietest frames, and turns down single bins or whole bands that are
    near it: by spectral subtraction, a Wiener filter or a spectral gate. */
void reduceNoise(Samples& samples, Chance& chance);

/** Imitates a lossy codec: it cuts the top off the spectrum, and rounds each band of each frame in
    steps that follow the band's level. */
void encodeLossily(Samples& samples, Chance& chance);
} // namespace tailfit::training
