#pragma once

#include "Engine/Stage.h"

namespace tailfit::engine
{
/** The playback state of one kernel. A convolver has one voice, or two during a crossfade. */
class Voice
{
public:
    /** Not for the audio thread. Where it can, it shares input spectra and whole stages with the
       previous voice, which may be null and may be playing meanwhile. */
    Voice(std::shared_ptr<const KernelData> kernelToPlay, const Voice* previous,
          const VectorOps& opsToUse);

    const KernelData& kernel() const { return *data; }

    /** The correlation with another kernel, for the head and then for each stage. */
    std::vector<float> correlationWith(const KernelData& other) const;

    /** Whether it has input spectra that the previous voice does not. */
    bool hasNewSpectra() const { return numNewSpectra > 0; }
    const Stage::Spectra& inputSpectra(size_t stage) const { return stages[stage]->inputSpectra(); }

    // All that follows is real-time.

    struct CatchUpTimes
    {
        Time start, ready;
    };

    /** The ticks at which catching up with past input can start, and at which output then can, if
        other work of this cost comes first and starts now. */
    CatchUpTimes catchUpTimes(Time now, double sampleRate, double earlierNanoseconds) const;

    /** Starts every stage, for output at once. */
    void resume(const InputHistory& history);

    /** Starts the stages that the previous voice is not already running. */
    void catchUp(const InputHistory& history, Time outputStart);

    /** Stops the stages that the next voice does not share. */
    void stopAt(Time outputEnd, const Voice& next);
    void advance(const InputHistory& history);
    void clearSpectra();

    /** Ramps the gains over the tick that starts now, to a fade position from 0 (silent, as a
        new voice is) to 1 (full level). An empty correlation means 1 throughout, which is a
        linear fade. */
    void fadeTo(double fadePosition, std::span<const float> correlation);
    void setFullGain();

    /** Adds the stages' output for the whole tick that starts at this time. */
    void addStages(size_t output, Time start, float* tick) const;

    /** Adds the output of the heads for part of a tick. It reads the sum so far from sum and
        writes to buffer. Returns whichever of the two now holds the total. */
    const float* addHeads(size_t output, const InputHistory& history, Time start, size_t count,
                          const float* sum, float* buffer) const;

private:
    std::shared_ptr<FrequencyDelayLine> spectraFor(size_t input, size_t stage,
                                                   const Voice* previous);

    const VectorOps& ops;
    std::shared_ptr<const KernelData> data;
    std::vector<std::shared_ptr<FrequencyDelayLine>> spectra;
    std::vector<std::shared_ptr<Stage>> stages;

    /** Those that the previous voice does not have. */
    std::vector<Stage*> newStages;
    size_t numNewSpectra = 0;

    /** The gain ramps of the present tick and their end values, for the head and then for each
        stage. */
    std::vector<GainRamp> gains;
    std::vector<float> endGains;

    /** The estimated work from start() to the first output. */
    double catchUpNanoseconds = 0;
};
} // namespace tailfit::engine
