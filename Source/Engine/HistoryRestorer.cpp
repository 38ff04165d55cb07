#include "Engine/HistoryRestorer.h"

namespace tailfit::engine
{
HistoryRestorer::HistoryRestorer(Stage::Spectra spectraToRead,
                                 std::shared_ptr<const BlockTransform> transformToUse)
    : spectra(std::move(spectraToRead)), transform(std::move(transformToUse)),
      workspace(transform->workSize())
{
}

double HistoryRestorer::plan(const InputHistory& history, Time oldestHeld)
{
    if (spectra.empty() || history.oldest() >= oldestHeld)
        return 0;

    const auto size = transform->blockSize();
    restoredEnd = oldestHeld;
    newestWindow = toTime(divideRoundingUp(static_cast<size_t>(restoredEnd), size));
    oldestWindow = std::max(history.oldest() / toTime(size) + 1,
                            history.now() / toTime(size) + 1 - toTime(spectra.front()->numSlots()));
    if (oldestWindow > newestWindow)
        return 0;

    // A window is two blocks long, so every other one is enough.
    const auto numWindows =
        spectra.size() *
        (divideRoundingUp(static_cast<size_t>(newestWindow - oldestWindow), 2) + 1);

    numSteps = numWindows * transform->numSteps();
    return (cost::transform(size) + cost::coldProduct) * static_cast<double>(numWindows * size);
}

void HistoryRestorer::schedule(Time start, Time end)
{
    workStart = start;
    workEnd = end;
}

void HistoryRestorer::advance(const VectorOps& ops, InputHistory& history)
{
    for (; nextStep < numSteps && toTime(nextStep) * (workEnd - workStart) <
                                      toTime(numSteps) * (history.now() - workStart);
         ++nextStep)
        takeStep(ops, history);
}

void HistoryRestorer::takeStep(const VectorOps& ops, InputHistory& history)
{
    const auto numDone = nextStep / transform->numSteps();
    const auto step = transform->numSteps() - 1 - nextStep % transform->numSteps();
    const auto input = numDone % spectra.size();
    const auto window = std::max(newestWindow - 2 * toTime(numDone / spectra.size()), oldestWindow);

    // The oldest window may lose its slot at any step. Its samples then stay silent.
    const auto spectrum = spectra[input]->find(window);
    if (spectrum.first == nullptr)
        return;

    const auto size = toTime(transform->blockSize());
    const auto restore = [&](Time start, const float* samples)
    {
        if (start < restoredEnd)
            history.restore(input, start, {samples, transform->rowSize()},
                            1 / static_cast<float>(size));
    };
    transform->undoStep(ops, step, spectrum, workspace.data());
    transform->forEachRowOfSamples(step, workspace.data(),
                                   [&](size_t offset, SplitComplex<float> row)
                                   {
                                       restore((window - 2) * size + toTime(offset), row.real);
                                       restore((window - 1) * size + toTime(offset), row.imag);
                                   });
}
} // namespace tailfit::engine
