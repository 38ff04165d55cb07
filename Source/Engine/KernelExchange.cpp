#include "Engine/KernelExchange.h"

#include <algorithm>
#include <utility>

namespace tailfit::engine
{
namespace
{
/** The fade for a change that replaces one that never started to play. */
Fade combined(Fade skipped, Fade fade)
{
    return {std::min(skipped.seconds, fade.seconds),
            skipped.law == fade.law ? fade.law : FadeLaw::matched,
            skipped.tailMayLag && fade.tailMayLag};
}

/** No earlier stage lags, since those are little work. It is 170 ms at 48 kHz. */
constexpr size_t earliestLaggingSample = 8192;

/** The kernels must divide the response alike there, or a part would play twice or not at all. */
std::array<Section, 2> sectionsFor(const KernelData& kernel, Fade fade,
                                   const KernelChange* previous)
{
    auto start = SIZE_MAX;
    if (fade.tailMayLag && previous != nullptr &&
        previous->voice.kernel().segments == kernel.segments)
        for (const auto& stage : kernel.stages)
            if (stage.firstSample() >= earliestLaggingSample &&
                std::ranges::count(previous->voice.kernel().stages, stage.firstSample(),
                                   &StagePlan::firstSample) > 0)
                start = std::min(start, stage.firstSample());
    return {{{0, start}, {start, SIZE_MAX}}};
}
} // namespace

KernelChange::KernelChange(const Kernel& kernel, Fade fadeToUse, const KernelChange* previous,
                           const VectorOps& ops)
    : voice(kernel.data(), previous != nullptr ? &previous->voice : nullptr, ops), fade(fadeToUse),
      sections(sectionsFor(voice.kernel(), fade, previous)), historyPlan(voice.kernel()),
      numInputs(std::max(previous != nullptr ? previous->numInputs : 0,
                         voice.kernel().numSegmentInputs())),
      restingHistory(InputHistory::makePages(historyPlan.numRestingPages, numInputs,
                                             historyPlan.numRestingPages, numInputs))
{
    if (previous == nullptr)
    {
        fullHistory = InputHistory::makePages(historyPlan.numRestingPages, numInputs,
                                              InputHistory::numFirstPages, kernel.numInputs());
        return;
    }

    if (fade.law == FadeLaw::matched)
    {
        incomingCorrelation = voice.correlationWith(previous->voice.kernel());
        outgoingCorrelation = previous->voice.correlationWith(voice.kernel());
    }

    // Whether the history will be at rest by then is not known here, so it is taken to be. A
    // response that grows may soon grow again, so the history then starts to reach further back.
    const auto& held = previous->historyPlan;
    const auto numPages = std::max(historyPlan.numFullPages, held.numFullPages);
    const auto mayReadOlderInput = voice.hasNewSpectra() ||
                                   historyPlan.numRestingPages > held.numRestingPages ||
                                   historyPlan.numFullPages > held.numFullPages;
    if (numInputs > previous->numInputs || (mayReadOlderInput && numPages > held.numRestingPages))
    {
        fullHistory =
            InputHistory::makePages(numPages, numInputs, held.numRestingPages, previous->numInputs);
        if (const auto stage = held.rememberingStage)
            restorer = {previous->voice.inputSpectra(*stage),
                        previous->voice.kernel().transforms[*stage]};
    }
}

void KernelExchange::post(const Kernel& kernel, Fade fade, const VectorOps& ops)
{
    collectGarbage();
    const std::scoped_lock lock(mutex);
    changes.reserve(changes.size() + 1);

    // A change shares input spectra with its predecessor, so it must be built for the right one.
    // The first pass assumes that the waiting change will be skipped. If the audio thread takes
    // that one meanwhile, the exchange fails and a second pass builds on it.
    for (auto* skipped = waiting.load();;)
    {
        const auto numTaken = changes.size() - (skipped != nullptr ? 1 : 0);
        auto change = std::make_unique<KernelChange>(
            kernel, skipped != nullptr ? combined(skipped->fade, fade) : fade,
            numTaken > 0 ? changes[numTaken - 1].get() : nullptr, ops);

        fadeSeconds = change->fade.seconds;
        if (waiting.compare_exchange_strong(skipped, change.get()))
        {
            changes.resize(numTaken);
            changes.push_back(std::move(change));
            return;
        }
    }
}

void KernelExchange::collectGarbage()
{
    const std::scoped_lock lock(mutex);
    std::erase_if(changes, [](const auto& change) { return change->isRetired.load(); });
    for (auto& change : changes)
    {
        if (change->hasStarted)
            change->fullHistory.clear();
        if (change->hasFadedIn)
            change->restorer = {};
        if (change->hasRested)
            change->restingHistory.clear();
    }
}
} // namespace tailfit::engine
