#pragma once

#include "Dsp/Maths.h"

#include <array>
#include <span>

namespace tailfit
{
/** One band of a measurement: the room's decay plus noise. The room's level falls in equal steps,
    each at its own rate, and the last rate continues for ever. Every parameter is a logarithm, so
    that a prior on the ratio of two decay times is linear. Times count from the band's start. */
struct PiecewiseDecay
{
    /** The steps cover 84 dB, and each is short enough to follow a double slope. */
    static constexpr int numSteps = 12;
    static constexpr double stepDb = 7;
    static constexpr double stepNepers = sixtyDecibels * stepDb / 60;

    /** Indices into the parameters. Index k < numSteps is the log duration of step k. The noise's
        power is given at the end of the data, and noiseFall is the log of the ratio by which it
        falls from start to end, as under a slow fade or a denoiser. */
    static constexpr int logPower = numSteps, logNoise = numSteps + 1, noiseFall = numSteps + 2;
    static constexpr int numParameters = numSteps + 3;

    std::array<double, numParameters> parameters{};

    double& operator[](int index) { return parameters[static_cast<size_t>(index)]; }
    double operator[](int index) const { return parameters[static_cast<size_t>(index)]; }
};

/** Evaluates the room's part of a PiecewiseDecay. */
class PiecewiseCurve
{
public:
    /** The power falls no further, which keeps it a normal number. */
    static constexpr double deepestFallDb = 1000;

    PiecewiseCurve() = default;
    explicit PiecewiseCurve(const PiecewiseDecay& decay);

    int stepAt(double seconds) const;
    double startOf(int step) const { return starts[static_cast<size_t>(step)]; }
    double durationOf(int step) const { return startOf(step + 1) - startOf(step); }

    double power(double seconds) const;
    double fallDb(double seconds) const;
    double secondsToFall(double db) const;

private:
    double logPower = 0;
    std::array<double, PiecewiseDecay::numSteps + 1> starts{};
};

/** Sets the power and the steps to follow sampled powers, for as long as those stay above a floor.
    Later steps repeat the last one. Returns the number of steps that were followed. */
int traceSteps(PiecewiseDecay& decay, std::span<const double> seconds,
               std::span<const double> powers, double floorPower);

/** No step is shorter or longer than these, which are decay times of 10 ms and 100 s. */
inline constexpr double shortestStepSeconds = 0.01 * PiecewiseDecay::stepDb / 60;
inline constexpr double longestStepSeconds = 100 * PiecewiseDecay::stepDb / 60;
} // namespace tailfit
