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
            skipped.law == fade.law ? fade.law : FadeLaw::matched};
}
} // namespace

KernelChange::KernelChange(const Kernel& kernel, Fade fadeToUse, const KernelChange* previous,
                           const VectorOps& ops)
    : voice(kernel.data(), previous != nullptr ? &previous->voice : nullptr, ops), fade(fadeToUse),
      numPages(previous != nullptr ? previous->numPages : InputHistory::numPagesFor(0)),
      numInputs(previous != nullptr ? previous->numInputs : kernel.numInputs())
{
    if (previous != nullptr && fade.law == FadeLaw::matched)
    {
        incomingCorrelation = voice.correlationWith(previous->voice.kernel());
        outgoingCorrelation = previous->voice.correlationWith(voice.kernel());
    }

    if (const auto needed = InputHistory::numPagesFor(voice.kernel().ringOutSamples());
        needed > numPages || voice.kernel().numSegmentInputs() > numInputs)
    {
        const auto heldPages = std::exchange(numPages, std::max(numPages, needed));
        const auto heldInputs =
            std::exchange(numInputs, std::max(numInputs, voice.kernel().numSegmentInputs()));
        longerHistory = InputHistory::makePages(numPages, numInputs, heldPages, heldInputs);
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
        if (change->canFreePages)
            change->longerHistory.clear();
}
} // namespace tailfit::engine
