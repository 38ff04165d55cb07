#pragma once

#include "Engine/FrequencyDelayLine.h"
#include "Engine/KernelData.h"

namespace tailfit::engine
{
/** Convolves with one stage of equal partitions, by overlap-save.

    While one block of output plays, the next is computed in small batches of steps, which keeps
    the load even across callbacks. The schedule affects only when the work is done, never the
   result. */
class Stage
{
public:
    /** One delay line for each input, or null where the stage does not use that input. */
    using Spectra = std::vector<std::shared_ptr<FrequencyDelayLine>>;

    Stage(const KernelData& kernel, size_t index, Spectra spectraToUse, const VectorOps& opsToUse);

    size_t blockSize() const { return plan.blockSize; }
    size_t firstSample() const { return plan.firstSample(); }
    const Spectra& inputSpectra() const { return spectra; }

    /** The estimated cost of the first block after start(), when no input is silent. */
    double firstBlockNanoseconds() const;

    /** That of the second block as a fraction of it. Measured, and rounded up. */
    static constexpr double secondBlockShare = 0.4;

    // All that follows is real-time.

    /** Schedules the work on past input between the two times, so that output is ready at the
        second. */
    void start(Time now, Time outputStart);

    /** Leaves out all work on output from this time on, until the next start(). */
    void stopAt(Time outputEnd);

    /** Runs the steps that are due by now. */
    void advance(const InputHistory& history)
    {
        while (nextDue <= history.now())
            takeStep(history);
    }

    /** One output's samples for the tick that starts at this time, or null for silence. */
    const float* tick(size_t output, Time now) const;

private:
    struct RouteInput
    {
        const Partitions* partitions;
        FrequencyDelayLine* spectra;
    };

    struct Output
    {
        std::vector<RouteInput> routeInputs;

        /** The products to sum for the block in progress, and their cost for each row. */
        std::vector<ProductRun> runs;
        double rowCost = 0;

        /** The sums that earlier blocks started for later ones. See Products. */
        AlignedVector<float> partialSums;
        std::array<size_t, blocksPerSweep> ages{};

        /** A double buffer: even blocks are in the first half, and odd blocks in the second. */
        AlignedVector<float> samples;
        std::array<bool, 2> hasSound{};
    };

    void takeStep(const InputHistory& history);
    void planBlock(const InputHistory& history);
    void addRuns(const RouteInput& routeInput, Output& output, const InputHistory& history) const;
    double work(const InputHistory& history);
    void skipSilentOutputs();
    void scheduleBlock(Time earliest);

    const VectorOps& ops;
    const BlockTransform& transform;
    StagePlan plan;
    Spectra spectra;
    std::vector<Output> outputs;
    AlignedVector<float> workspace;

    /** A fraction of a batch by which the schedule is shifted. It differs for every stage in the
        process, so that their batches do not all land in the same callback. */
    double scheduleOffset;

    Time block = 0, nextDue = never;
    bool isPlanned = false;
    size_t workingOutput = 0, nextStep = 0;
    double spentCost = 0, plannedCost = 0;

    /** The work on the present block is spread between these times. */
    Time workStart = 0, workEnd = 0;
    Time stopTime = 0;
};
} // namespace tailfit::engine
