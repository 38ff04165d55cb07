#pragma once

#include "Model/Controls.h"
#include "Reverb/Audio/Ramp.h"

namespace tailfit
{
/** Width and mono bass on a stereo bus, with the gains and filter of applyWidth(). Where each input
    reaches only its own side, no shaping of the response could bring the sides together, so this
    works on the reverb's output. Real-time. */
class Width
{
public:
    explicit Width(double sampleRate);

    /** sideShare is the part of the response's energy that lies in left minus right. */
    void set(const Controls& controls, double sideShare);

    /** Falls silent, and takes what was set without a ramp. */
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

    float withoutBass(float side);

    double rate, glide;
    double wantedHz = 0, cutoffHz = 0, warpedCutoff = 0;
    Ramp midGain, sideGain, bassCut;
    std::array<HighPass, 2> filters{{{1 / 0.5412}, {1 / 1.3066}}}; // Fourth-order Butterworth.
};
} // namespace tailfit
