#pragma once

#include "Match/Blind/Regressor.h"
#include "Training/Chance.h"

namespace tailfit::training
{
/** The true value of each quantity in each band, in the regressor's units. */
using Labels = Eigen::Matrix<float, numQuantities, numMatchBands>;

/** Makes random impulse responses: with air absorption, double slopes, build-up, sparse early
    reflections, late echoes, flutter and resonances. Each starts at its direct sound. */
class Rooms
{
public:
    explicit Rooms(Chance& chance);

    Samples drawRoom(Chance& chance) const;

    /** Returns what a close microphone in a studio hears, which counts as no room. */
    Samples drawStudio(Chance& chance) const;

private:
    struct Shape;
    Samples render(const Shape& shape, Chance& chance) const;

    /** One white noise, split into overlapping octaves from 62.5 Hz to 8 kHz. */
    std::array<Eigen::ArrayXf, 8> octaveNoise;
};

/** Measures a response as ISO 3382-1 says. */
Labels measureLabels(const Samples& response);
} // namespace tailfit::training
