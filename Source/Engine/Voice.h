#pragma once

#include "Engine/Stage.h"

namespace tailfit::engine
{
/** One kernel, playing. A convolver has one voice, and two while it fades. */
class Voice
{
public:
    /** Not for the audio thread. Shares what input spectra it can with the voice that it will
        follow, if any, which may be playing meanwhile. */
    Voice(std::shared_ptr<const KernelData> kernelToPlay, const Voice* previous,
          const VectorOps& opsToUse);

    const KernelData& kernel() const { return *data; }

    /** The estimated work from start() to its first output. */
    double catchUpNanoseconds() const { return catchUpCost; }

    /** Sketch::likeness() to another kernel, for the head and then for each stage. */
    std::vector<float> likenessTo(const KernelData& other) const;

    // All that follows is real-time. An empty likeness means 1 throughout: a linear fade.

    void start(const InputHistory& history, Time firstHeard);
    void advance(const InputHistory& history);
    void forgetInput();

    /** Over the tick that starts now, moves to a presence from 0 (silent, as a new voice is) to 1.
     */
    void fadeTo(double presence, std::span<const float> likeness);
    void playAlone();

    /** Adds the stages' output for the whole tick that starts at this time. */
    void addStages(size_t output, Time start, float* tick) const;

    /** Adds the heads' output for some samples of a tick. Reads the sum so far from one buffer and
        writes to another. Returns the one that now holds the sum. */
    const float* addHeads(size_t output, const InputHistory& history, Time start, size_t count,
                          const float* sum, float* buffer) const;

private:
    std::shared_ptr<SpectrumHistory> spectraFor(size_t input, size_t stage, const Voice* previous);

    const VectorOps& ops;
    std::shared_ptr<const KernelData> data;
    std::vector<std::shared_ptr<SpectrumHistory>> spectra;
    std::vector<Stage> stages;

    /** For the head, then for each stage. */
    std::vector<Ramp> gains;
    std::vector<float> endGains;
    double catchUpCost = 0;
};
} // namespace tailfit::engine
