#pragma once

#include "Engine/Convolver.h"
#include "Engine/Voice.h"

#include <atomic>
#include <mutex>

namespace tailfit::engine
{
/** Everything that the audio thread needs to go from one kernel to the next. */
struct Change
{
    Change(const Kernel& kernel, Fade fadeToUse, const Change* previous, const VectorOps& ops);

    Voice voice;
    Fade fade;

    /** Of this voice's parts to the previous kernel, and of the previous voice's to this one. */
    std::vector<float> likenessIn, likenessOut;

    /** The pages are empty if the input's history is long enough already. */
    size_t numPages;
    InputHistory::Pages longerHistory;

    /** Set by the audio thread once it has finished with the pages, and with the whole change. */
    std::atomic<bool> arePagesSpent = false, isRetired = false;
};

/** Passes changes to the audio thread through one pointer, and owns them all the while. */
class Handover
{
public:
    /** Neither is for the audio thread. A change that is still waiting is replaced. */
    void post(const Kernel& kernel, Fade fade, const VectorOps& ops);
    void collectGarbage();

    // All that follows is real-time.

    bool isWaiting() const { return waiting.load() != nullptr; }
    double waitingFadeSeconds() const { return fadeSeconds.load(); }

    /** The change stays valid until it is marked as retired. */
    Change* take() { return waiting.exchange(nullptr); }

private:
    std::mutex mutex;

    /** Oldest first. Only the last may be waiting. */
    std::vector<std::unique_ptr<Change>> changes;
    std::atomic<Change*> waiting = nullptr;
    std::atomic<double> fadeSeconds = 0;
};
} // namespace tailfit::engine
