#pragma once

#include "Engine/Stage.h"

namespace tailfit::engine
{
/** Gets back the past input that a history at rest has dropped, by undoing the transforms of a
    stage's input spectra. It works in steps of about a microsecond. */
class HistoryRestorer
{
public:
    /** It has nothing to restore. */
    HistoryRestorer() = default;

    /** Takes one delay line for each input, in order. They may be in use meanwhile. */
    HistoryRestorer(Stage::Spectra spectraToRead,
                    std::shared_ptr<const BlockTransform> transformToUse);

    // All that follows is real-time.

    /** Plans to fill a history that has just grown, up to the oldest sample that it held before.
        Returns the estimated cost in nanoseconds. */
    double plan(const InputHistory& history, Time oldestHeld);

    /** Spreads that work between two times. */
    void schedule(Time start, Time end);

    /** Runs the steps that are due by now. */
    void advance(const VectorOps& ops, InputHistory& history);

private:
    void takeStep(const VectorOps& ops, InputHistory& history);

    Stage::Spectra spectra;
    std::shared_ptr<const BlockTransform> transform;
    AlignedVector<float> workspace;

    Time restoredEnd = 0, newestWindow = 0, oldestWindow = 0, workStart = 0, workEnd = 0;
    size_t numSteps = 0, nextStep = 0;
};
} // namespace tailfit::engine
