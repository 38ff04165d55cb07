#include "Engine/Handover.h"

#include <algorithm>

namespace tailfit::engine
{
namespace
{
/** For a change that stands in for one that was never heard. */
Fade combined(Fade skipped, Fade fade)
{
    return {std::min(skipped.seconds, fade.seconds),
            skipped.law == fade.law ? fade.law : FadeLaw::matched};
}
} // namespace

Change::Change(const Kernel& kernel, Fade fadeToUse, const Change* previous, const VectorOps& ops)
    : voice(kernel.data(), previous != nullptr ? &previous->voice : nullptr, ops), fade(fadeToUse),
      numPages(previous != nullptr ? previous->numPages : InputHistory::numPagesFor(0))
{
    if (previous != nullptr && fade.law == FadeLaw::matched)
    {
        likenessIn = voice.likenessTo(previous->voice.kernel());
        likenessOut = previous->voice.likenessTo(voice.kernel());
    }

    if (const auto needed = InputHistory::numPagesFor(voice.kernel().reach()); needed > numPages)
    {
        numPages = needed;
        longerHistory = InputHistory::makePages(numPages, kernel.numInputs());
    }
}

void Handover::post(const Kernel& kernel, Fade fade, const VectorOps& ops)
{
    collectGarbage();
    const std::scoped_lock lock(mutex);
    changes.reserve(changes.size() + 1);

    // A change is built for the one that it will follow. If the audio thread takes the waiting one
    // meanwhile, that guess was wrong; the second cannot be.
    for (auto* skipped = waiting.load();;)
    {
        const auto numHeard = changes.size() - (skipped != nullptr ? 1 : 0);
        auto change = std::make_unique<Change>(
            kernel, skipped != nullptr ? combined(skipped->fade, fade) : fade,
            numHeard > 0 ? changes[numHeard - 1].get() : nullptr, ops);

        fadeSeconds = change->fade.seconds;
        if (waiting.compare_exchange_strong(skipped, change.get()))
        {
            changes.resize(numHeard);
            changes.push_back(std::move(change));
            return;
        }
    }
}

void Handover::collectGarbage()
{
    const std::scoped_lock lock(mutex);
    std::erase_if(changes, [](const auto& change) { return change->isRetired.load(); });
    for (auto& change : changes)
        if (change->arePagesSpent)
            change->longerHistory.clear();
}
} // namespace tailfit::engine
