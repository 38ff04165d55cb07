#pragma once

#include "Engine/Convolver.h"
#include "Engine/HistoryPlan.h"
#include "Engine/HistoryRestorer.h"
#include "Engine/Voice.h"

#include <atomic>
#include <mutex>

namespace tailfit::engine
{
/** Everything that the audio thread needs to go from one kernel to the next. */
struct KernelChange
{
    KernelChange(const Kernel& kernel, Fade fadeToUse, const KernelChange* previous,
                 const VectorOps& ops);

    Voice voice;
    Fade fade;

    /** The part that changes first, and the tail that lags. The second may be empty. */
    std::array<Section, 2> sections;

    /** The correlation of the two kernels, in the head and in each stage of the incoming voice
        and of the outgoing one. Both are empty for a linear fade. */
    std::vector<float> incomingCorrelation, outgoingCorrelation;

    HistoryPlan historyPlan;

    /** The history's inputs: as many as any kernel has had. */
    size_t numInputs;

    /** The ring that the history moves into when the change starts, and what refills it. There are
        no pages if the new voice needs nothing that the history may have dropped. */
    InputHistory::Pages fullHistory;
    HistoryRestorer restorer;

    /** The ring that it moves into at rest. It has no samples of its own. */
    InputHistory::Pages restingHistory;

    /** The audio thread sets these in turn, as it is done with the full ring's leftovers, the
        restorer, the resting ring's leftovers, and the whole change. */
    std::atomic<bool> hasStarted = false, hasFadedIn = false, hasRested = false, isRetired = false;
};

/** Passes kernel changes to the audio thread through one atomic pointer. It keeps ownership of
    them, so that the audio thread never frees one. */
class KernelExchange
{
public:
    /** Neither function may be called on the audio thread. post() replaces a change that is
        still waiting. */
    void post(const Kernel& kernel, Fade fade, const VectorOps& ops);
    void collectGarbage();

    // All that follows is real-time.

    bool isWaiting() const { return waiting.load() != nullptr; }
    double waitingFadeSeconds() const { return fadeSeconds.load(); }

    /** The change stays valid until it is marked as retired. */
    KernelChange* take() { return waiting.exchange(nullptr); }

private:
    std::mutex mutex;

    /** The changes in the order of posting. Only the last can still be waiting. */
    std::vector<std::unique_ptr<KernelChange>> changes;
    std::atomic<KernelChange*> waiting = nullptr;
    std::atomic<double> fadeSeconds = 0;
};
} // namespace tailfit::engine
