#pragma once

#include "Model/Controls.h"
#include "Player/Audio/Ramp.h"

namespace tailfit
{
/** Turns the reverb down while the input or the sidechain plays. Real-time. */
class Ducker
{
public:
    explicit Ducker(double sampleRate);

    void set(const Controls& controls, bool hasSidechain);
    void reset();

    /** Call these with the peaks of every chunk, and tick() at every tick boundary. */
    void addInputPeak(float peak) { inputPeak = std::max(inputPeak, peak); }
    void addSidechainPeak(float peak) { sidechainPeak = std::max(sidechainPeak, peak); }
    void tick();

    float reductionDb() const { return static_cast<float>(reducedDb); }

    void process(const AudioBlock& wet, size_t numChannels, size_t count)
    {
        gain.applyTo(wet, numChannels, count);
    }

private:
    double rate, peakFall, attack, release = 0;
    double heldPeak = 0, reducedDb = 0;
    float depthDb = 0, releaseMs = 0, inputPeak = 0, sidechainPeak = 0;
    bool followsSidechain = false;
    Ramp gain{tickSamples};
};
} // namespace tailfit
