#pragma once

#include "Dsp/Random.h"
#include "Match/MatchBands.h"

#include <Eigen/Core>

#include <vector>

/* The distributions in this folder set what the network expects to hear. A wider one covers more
   real rooms and sounds, and leaves fewer examples for the common ones. They are not fitted to
   data, but those of the rooms allow for kinds of measured room that narrower ones got wrong. */

namespace tailfit::training
{
/** Mono audio at matchRate. */
using Samples = std::vector<float>;

/** The random draws that training examples are made of. */
class Chance : public Random
{
public:
    using Random::Random;

    bool happens(double probability) { return uniform() < probability; }
    double normal(double mean, double deviation) { return mean + deviation * gaussian(); }
    double logUniform(double low, double high) { return low * std::pow(high / low, uniform()); }
    int between(int low, int high) { return low + static_cast<int>(below(high - low + 1)); }

    /** Returns a cheap sample of white noise with a variance of 1. */
    float noise()
    {
        const auto word = bits();
        const auto sum = (word & 0xffff) + (word >> 16 & 0xffff) + (word >> 32 & 0xffff);
        return static_cast<float>(sum) / 32768 - 3;
    }
};

inline size_t samplesIn(double seconds)
{
    return toSamples(seconds, matchRate);
}

inline double meanPower(const Samples& samples)
{
    return Eigen::ArrayXf::Map(samples.data(), std::ssize(samples)).square().mean() + 1e-30;
}

/** A two-pole resonator with a gain of about 1 at its peak. */
class Resonator
{
public:
    Resonator(double hz, double widthHz)
    {
        const auto radius = std::exp(-pi * widthHz / matchRate);
        a1 = static_cast<float>(2 * radius * std::cos(twoPi * hz / matchRate));
        a2 = static_cast<float>(-radius * radius);
    }

    float operator()(float x)
    {
        // The offset keeps silence from becoming slow denormal numbers.
        const auto y = (1 + a2) / 2 * (x - x2) + 1e-15f + a2 * y2 + a1 * y1;
        x2 = x1;
        x1 = x;
        y2 = y1;
        return y1 = y;
    }

private:
    float a1, a2, x1 = 0, x2 = 0, y1 = 0, y2 = 0;
};
} // namespace tailfit::training
