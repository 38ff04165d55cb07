#pragma once

#include "Dsp/Random.h"
#include "Engine/Convolver.h"
#include "Support/Fixtures.h"

#include <functional>
#include <span>

namespace tailfit::test
{
inline constexpr double rigRate = 48000;

constexpr double secondsOf(size_t numSamples)
{
    return static_cast<double>(numSamples) / rigRate;
}

inline Routing monoRoute()
{
    return Routing::perOutput(1, 1);
}

/** Plays one input through a convolver, a stretch at a time. */
class Rig
{
public:
    Rig(Signal inputToPlay, size_t numOutputs);

    /** Without an end, to the end of the input. */
    void playUntil(size_t endSample = SIZE_MAX);
    void playUntilSettled();

    Signal input, output;
    Convolver convolver;
    size_t position = 0;
    std::function<size_t()> nextBlockSize = [] { return 64; };
};

/** Sizes that hosts use, awkward ones, none at all, and very large ones. */
std::function<size_t()> randomBlockSizes(uint64_t seed);

/** The whole output for one kernel. */
Signal convolve(const Signal& input, const Signal& response, const Routing& routing,
                uint64_t blockSeed = 1);

/** One sample of the output, by direct convolution in double precision. */
double directSample(const Signal& input, const Signal& response, const Routing& routing,
                    size_t output, size_t sample);

/** The error of the rig's output against direct convolution, relative to the latter. Long cases are
    checked at as many random samples as the given work allows. */
double errorDb(const Signal& output, const Signal& input, const Signal& response,
               const Routing& routing, size_t firstSample = 0, size_t endSample = SIZE_MAX,
               size_t mostProducts = 20'000'000);

Signal sineTone(double hz, double seconds);

/** Noise that falls 60 dB in t60Seconds, with energy 1 in each channel. */
Signal unitResponse(size_t numChannels, double seconds, double t60Seconds, uint64_t seed);

double meanSquare(const Signal& signal, size_t firstSample, size_t endSample);
} // namespace tailfit::test
