#pragma once

#include "Dsp/Signal.h"
#include "Engine/Segments.h"
#include "Model/Controls.h"
#include "Player/Audio/Ramp.h"

namespace tailfit
{
/** The segments of a response that a Modulator feeds. The first is the early sound. */
Segments modulatedSegments(const Signal& response);

/** Gives each later segment of the response its own copy of the sends, through a delay that sweeps
    slowly, and further for an older segment.

    A sweep before the convolver is smeared over the length of its segment, so it is heard as a
    spread of pitch and not as vibrato. All sends share a segment's delay, which keeps the relations
    between channels in any layout. Every function but the constructor is real-time. */
class Modulator
{
public:
    static constexpr size_t numMovedSegments = 2;

    Modulator(double sampleRate, size_t sendCount);

    void set(const Controls& controls);

    /** Clears the delay lines, restarts the sweeps, and jumps to the values that were set. */
    void reset();

    void tick();

    /** Returns the convolver's inputs: the sends, and then their copy for each later segment. While
        modulation is off, the copies are the sends themselves. */
    const float* const* process(const AudioBlock& sends, size_t count);

    /** The longest delay, or 0 while modulation is off. */
    double lagSeconds() const;

private:
    /** A sample's slope is estimated from this many neighbours on each side. */
    static constexpr size_t slopeTaps = 6;

    /** The delay at which interpolation needs no future sample. */
    static constexpr size_t shortestDelay = slopeTaps + 1;

    /** The present tick, preceded by the longest delay. */
    struct Line
    {
        std::vector<float> samples, slopes;
    };

    struct Sweep
    {
        std::array<double, 2> cycles{};

        /** In samples, at the start of this tick and of the next. */
        float delay = 0, nextDelay = 0;
    };

    void advanceSweeps();
    void updateSlopes(Line& line, size_t count) const;
    void readDelayed(size_t segment, size_t count);

    double rate, glide;
    size_t numSends, pastSamples;
    std::array<float, slopeTaps> slopeWeights{};

    double rateHz = 0, wantedDepth = 0, depth = 0;
    std::array<Sweep, numMovedSegments> sweeps;
    Ramp movedGain;
    std::vector<Line> lines;
    size_t intoTick = 0;
    AudioBlock moved;
    std::vector<const float*> inputs;
};
} // namespace tailfit
