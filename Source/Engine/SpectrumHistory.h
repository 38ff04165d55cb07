#pragma once

#include "Engine/BlockTransform.h"
#include "Engine/InputHistory.h"

namespace tailfit::engine
{
/** Recent spectra of one input at one block size, computed on demand and shared by every stage that
    wants them. Window w is the two blocks that end at w * blockSize. */
class SpectrumHistory
{
public:
    /** With room for a few more windows than this. */
    SpectrumHistory(size_t inputIndex, std::shared_ptr<const BlockTransform> transformToUse,
                    size_t numWindows);

    /** Whether it has what such a stage needs, without much waste. Safe on any thread. */
    bool suits(size_t inputIndex, size_t blockSize, size_t numWindows) const;

    // All that follows is real-time.

    void clear();

    /** Older windows are in higher slots, round a ring. */
    size_t numSlots() const { return slots.size(); }
    size_t slotOf(Time window) const;
    const float* spectrum(size_t slot) const { return &tiles[slot * floatsPerTile]; }

    /** Returns false if the window is silent. Otherwise its spectrum is in its slot once nothing is
        missing. The window must have ended. */
    bool request(Time window, size_t slot, const InputHistory& history)
    {
        if (slots[slot].window != window)
            assign(slot, window, history);
        return slots[slot].state != State::silent;
    }

    size_t numMissing() const { return missing; }

    /** Takes one step towards a missing spectrum. Returns whether the step transformed a row. */
    bool work(const VectorOps& ops, const InputHistory& history);

private:
    enum class State
    {
        silent,
        missing,
        ready
    };

    struct Slot
    {
        Time window = 0;
        State state = State::silent;
    };

    void assign(size_t slot, Time window, const InputHistory& history);

    size_t input;
    std::shared_ptr<const BlockTransform> transform;
    std::vector<Slot> slots;
    AlignedVector<float> tiles, workspace;
    size_t missing = 0, workingSlot = 0, nextStep = 0;
};
} // namespace tailfit::engine
