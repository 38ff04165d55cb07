#include "Engine/FrequencyDelayLine.h"

#include <algorithm>

namespace tailfit::engine
{
FrequencyDelayLine::FrequencyDelayLine(size_t inputIndex,
                                       std::shared_ptr<const BlockTransform> transformToUse,
                                       size_t numWindows)
    : input(inputIndex), transform(std::move(transformToUse)),
      slots(numWindows + numWindows / 8 + 1), tiles(2 * transform->blockSize() * slots.size()),
      workspace(transform->blockSize() > largestOneStepSize ? transform->workSize() : 0)
{
}

bool FrequencyDelayLine::canServe(size_t inputIndex, size_t blockSize, size_t numWindows) const
{
    // A stage that is catching up lags the others by up to one window.
    return inputIndex == input && blockSize == transform->blockSize() &&
           slots.size() > numWindows && slots.size() <= numWindows + numWindows / 2 + 2;
}

void FrequencyDelayLine::clear()
{
    std::fill(slots.begin(), slots.end(), Slot{});
    missing = nextStep = 0;
    soundingBegin = soundingEnd = 0;
}

size_t FrequencyDelayLine::slotOf(Time window) const
{
    const auto remainder = -window % toTime(slots.size());
    return static_cast<size_t>(remainder < 0 ? remainder + toTime(slots.size()) : remainder);
}

size_t FrequencyDelayLine::request(Time newest, size_t slot, size_t most,
                                   const InputHistory& history)
{
    size_t count = 0;
    while (count < most)
    {
        const auto window = newest - toTime(count);
        if (window >= soundingBegin && window < soundingEnd)
        {
            count = std::min(static_cast<size_t>(newest - soundingBegin) + 1, most);
            continue;
        }

        if (slots[slot + count].window != window)
            assign(slot + count, window, history);
        if (slots[slot + count].state == State::silent)
            break;

        if (window > soundingEnd)
            soundingBegin = window;
        soundingEnd = std::max(soundingEnd, window + 1);
        if (window == soundingBegin - 1)
            soundingBegin = window;
        ++count;
    }
    return count;
}

StripSpan<const float> FrequencyDelayLine::find(Time window) const
{
    const auto slot = slotOf(window);
    const auto isHeld = slots[slot].window == window && slots[slot].state == State::ready;
    return {isHeld ? spectrum(slot) : nullptr, numSlots() * transform->floatsPerStrip()};
}

void FrequencyDelayLine::assign(size_t slot, Time window, const InputHistory& history)
{
    if (const auto replaced = slots[slot].window;
        replaced >= soundingBegin && replaced < soundingEnd)
        soundingBegin = replaced + 1;

    // A stage that has since stopped may have left a request in this slot.
    if (slots[slot].state == State::missing)
    {
        --missing;
        if (slot == workingSlot)
            nextStep = 0;
    }

    const auto size = transform->blockSize();
    const auto hasSound = history.hasSound(input, (window - 1) * toTime(size), size) ||
                          history.hasSound(input, (window - 2) * toTime(size), size);
    slots[slot] = {window, hasSound ? State::missing : State::silent};
    if (hasSound && missing++ == 0)
        workingSlot = slot;
}

size_t FrequencyDelayLine::work(const VectorOps& ops, const InputHistory& history)
{
    while (slots[workingSlot].state != State::missing)
        workingSlot = (workingSlot + 1) % slots.size();

    auto& slot = slots[workingSlot];
    const auto size = toTime(transform->blockSize());
    const auto blocksFrom = [&](size_t offset)
    {
        const auto start = (slot.window - 2) * size + toTime(offset);
        return SplitComplex<const float>{history.samplesFrom(input, start),
                                         history.samplesFrom(input, start + size)};
    };
    const StripSpan<float> spectrum{&tiles[workingSlot * transform->floatsPerStrip()],
                                    numSlots() * transform->floatsPerStrip()};

    auto numRows = transform->numRows();
    if (workspace.empty())
        transform->forward(ops, blocksFrom(0), spectrum);
    else
    {
        // Such a block spans several pages.
        transform->forEachRowOfSamples(nextStep, workspace.data(),
                                       [&](size_t offset, SplitComplex<float> row)
                                       {
                                           const auto blocks = blocksFrom(offset);
                                           std::copy_n(blocks.real, transform->rowSize(), row.real);
                                           std::copy_n(blocks.imag, transform->rowSize(), row.imag);
                                       });
        numRows = transform->forwardStep(ops, nextStep, {}, workspace.data(), spectrum) ? 1 : 0;
    }

    if (workspace.empty() || ++nextStep == transform->numSteps())
    {
        slot.state = State::ready;
        nextStep = 0;
        --missing;
    }
    return numRows;
}
} // namespace tailfit::engine
