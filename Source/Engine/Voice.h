#pragma once

#include "Engine/Stage.h"

namespace tailfit::engine
{
/** The stages that start in a range of the response. The head starts at 0. */
struct Section
{
    size_t firstSample = 0, endSample = SIZE_MAX;

    bool contains(size_t sample) const { return sample >= firstSample && sample < endSample; }
};

/** The playback state of one kernel. A convolver has one voice, or two during a crossfade. */
class Voice
{
public:
    /** Not for the audio thread. It is silent until its gain is set. Where it can, it shares input
       spectra and whole stages with the previous voice, which may be null and may be playing
       meanwhile. */
    Voice(std::shared_ptr<const KernelData> kernelToPlay, const Voice* previous,
          const VectorOps& opsToUse);

    const KernelData& kernel() const { return *data; }

    /** The correlation with another kernel, for the head and then for each stage. */
    std::vector<float> correlationWith(const KernelData& other) const;

    /** Whether it has input spectra that the previous voice does not. */
    bool hasNewSpectra() const { return numNewSpectra > 0; }
    const Stage::Spectra& inputSpectra(size_t stage) const { return stages[stage]->inputSpectra(); }

    // All that follows is real-time.

    struct CatchUpWork
    {
        double nanoseconds = 0;

        /** That of the largest stage. */
        size_t blockSize = tickSize;
    };

    /** The estimated work on past input before a section's first output. */
    CatchUpWork catchUpWork(Section section) const;

    /** Starts every stage, for output at once. */
    void resume(const InputHistory& history);

    /** Starts the stages that the previous voice is not already running. */
    void catchUp(Section section, const InputHistory& history, Time outputStart);

    /** Stops the stages that the next voice does not share. */
    void stopAt(Section section, Time outputEnd, const Voice& next);
    void advance(const InputHistory& history);
    void clearSpectra();

    /** Ramps the gains over the tick that starts now, to a fade position from 0 (silent) to 1 (full
       level). An empty correlation means 1 throughout, which is a linear fade. */
    void fadeTo(Section section, double fadePosition, std::span<const float> correlation);
    void setFullGain();

    /** Adds the stages' output for the whole tick that starts at this time. */
    void addStages(size_t output, Time start, float* tick) const;

    /** Adds the output of the heads for part of a tick. It reads the sum so far from sum and
        writes to buffer. Returns whichever of the two now holds the total. */
    const float* addHeads(size_t output, const InputHistory& history, Time start, size_t count,
                          const float* sum, float* buffer) const;

private:
    /** Adds the cost of filling them, if they are new. */
    std::shared_ptr<FrequencyDelayLine> spectraFor(size_t input, size_t stage,
                                                   const Voice* previous, double& nanoseconds);

    const VectorOps& ops;
    std::shared_ptr<const KernelData> data;
    std::vector<std::shared_ptr<FrequencyDelayLine>> spectra;
    std::vector<std::shared_ptr<Stage>> stages;

    /** A stage that the previous voice does not have, and its work up to its first output. */
    struct NewStage
    {
        Stage* stage;
        double nanoseconds;
    };

    std::vector<NewStage> newStages;
    size_t numNewSpectra = 0;

    /** The gain ramps of the present tick and their end values, for the head and then for each
        stage. */
    std::vector<GainRamp> gains;
    std::vector<float> endGains;
};
} // namespace tailfit::engine
