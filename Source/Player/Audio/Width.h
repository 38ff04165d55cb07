#pragma once

#include "Model/Controls.h"
#include "Player/Audio/Ramp.h"

namespace tailfit
{
/** The side signal's fraction of the energy when left and right are uncorrelated. */
inline constexpr double uncorrelatedSideFraction = 0.5;

/** Mid-side width and mono bass on a stereo bus, with the same gains and filter as applyWidth().
    It works on the reverb's output, because when each input feeds only its own side, no change
    to the response could mix the sides. Real-time. */
class Width
{
public:
    explicit Width(double sampleRate);

    /** sideFraction is the fraction of the response's energy that is in left minus right. */
    void set(const Controls& controls, double sideFraction);

    /** Clears the filters, and jumps to the values that were set. */
    void reset();

    void tick();
    void process(float* left, float* right, size_t count);

private:
    /** A state-variable filter (Zavalishin's trapezoidal form), whose cutoff may move freely. */
    struct HighPass
    {
        double damping;
        double band = 0, low = 0;
    };

    float highPassed(float side);

    double rate, glide;
    double wantedHz = 0, cutoffHz = 0, warpedCutoff = 0;
    Ramp midGain, sideGain, bassCut;
    // These two values of Q make a fourth-order Butterworth filter.
    std::array<HighPass, 2> filters{{{1 / 0.5412}, {1 / 1.3066}}};
};
} // namespace tailfit
