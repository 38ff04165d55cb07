#pragma once

#include "Player/Audio/Ramp.h"

namespace tailfit
{
/** Turns the reverb down while the input plays. Real-time. */
class Ducker
{
public:
    explicit Ducker(double sampleRate);

    void setDepthDb(float db) { depthDb = db; }
    void reset();

    /** Call addInputPeak() with the dry peak of every chunk, and tick() at every tick boundary. */
    void addInputPeak(float peak) { tickPeak = std::max(tickPeak, peak); }
    void tick();

    void process(const AudioBlock& wet, size_t numChannels, size_t count)
    {
        gain.applyTo(wet, numChannels, count);
    }

private:
    double peakFall, attack, release;
    double heldPeak = 0, reductionDb = 0;
    float depthDb = 0, tickPeak = 0;
    Ramp gain{tickSamples};
};
} // namespace tailfit
