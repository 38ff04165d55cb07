#pragma once

#include "Engine/KernelData.h"
#include "Engine/SpectrumHistory.h"

namespace tailfit::engine
{
/** Plays one run of equal partitions by overlap-save.

    While one block of output is heard, the next is computed a step at a time, each step falling due
    in proportion to the cost of those before it. Only the timing of the work depends on that
    schedule, never the result. */
class Stage
{
public:
    /** By input, and null where the stage does not use one. */
    using Spectra = std::vector<std::shared_ptr<SpectrumHistory>>;

    Stage(const KernelData& kernel, size_t index, Spectra inputSpectra, const VectorOps& opsToUse);

    /** The estimated cost of one block for which nothing is silent. */
    double blockNanoseconds() const;

    // All that follows is real-time.

    /** Catches up with past input between the two times, and has output from the second on. */
    void start(Time now, Time firstHeard);

    /** Does the work that has fallen due. */
    void advance(const InputHistory& history)
    {
        while (nextDue <= history.now())
            takeStep(history);
    }

    /** One output's samples for the tick that starts at this time, or null for silence. */
    const float* tick(size_t output, Time now) const;

private:
    struct Feed
    {
        const Partitions* partitions;
        SpectrumHistory* spectra;
    };

    struct Output
    {
        std::vector<Feed> feeds;

        /** For the block in progress. */
        std::vector<Term> terms;
        double rowCost = 0;

        /** See Products. */
        AlignedVector<float> carried;
        Half carriedHalf = Half::neither;

        /** Even blocks, then odd ones. */
        AlignedVector<float> samples;
        std::array<bool, 2> hasSound{};
    };

    void takeStep(const InputHistory& history);
    void planBlock(const InputHistory& history);
    void addTerms(const Feed& feed, Output& output, const InputHistory& history) const;
    double work(const InputHistory& history);
    void skipSilentOutputs();
    double productsCost(const Feed& feed, size_t numPartitions) const;
    Time dueAt(double progress) const;

    const VectorOps& ops;
    const BlockTransform& transform;
    StagePlan plan;
    Spectra spectra;
    std::vector<Output> outputs;
    AlignedVector<float> workspace;

    /** From 0 to 1, and different for every stage there is, so that their steps interleave. */
    double stagger;

    Time block = 0, nextDue = 0;
    bool isPlanned = false;
    size_t workingOutput = 0, nextStep = 0;
    double spentCost = 0, plannedCost = 0;

    /** Until then, the schedule is squeezed by this factor. */
    Time caughtUpAt = 0;
    double squeeze = 1;
};
} // namespace tailfit::engine
