#pragma once

#include "Engine/Convolver.h"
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

    /** The correlation of the two kernels, in the head and in each stage of the incoming voice
        and of the outgoing one. Both are empty for a linear fade. */
    std::vector<float> incomingCorrelation, outgoingCorrelation;

    /** The size of input history that this kernel needs, and pages allocated for it. There are
        no pages if the present history is large enough. */
    size_t numPages, numInputs;
    InputHistory::Pages longerHistory;

    /** The audio thread sets these when the pages, and then the whole change, may be freed. */
    std::atomic<bool> canFreePages = false, isRetired = false;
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
