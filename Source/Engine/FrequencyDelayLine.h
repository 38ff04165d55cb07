#pragma once

#include "Engine/BlockTransform.h"
#include "Engine/InputHistory.h"

namespace tailfit::engine
{
/** A frequency-domain delay line: the recent spectra of one input at one block size. They are
    computed on demand and shared by all stages of that size. Window w is the two blocks that end
    at sample w * blockSize. */
class FrequencyDelayLine
{
public:
    /** Allocates a few more slots than numWindows, so that a slightly longer kernel can reuse
        it. */
    FrequencyDelayLine(size_t inputIndex, std::shared_ptr<const BlockTransform> transformToUse,
                       size_t numWindows);

    /** Whether a stage with these needs can use it without wasting much memory. Safe on any
        thread. */
    bool canServe(size_t inputIndex, size_t blockSize, size_t numWindows) const;

    // All that follows is real-time.

    void clear();

    /** The slots form a ring, in which older windows have higher indices. */
    size_t numSlots() const { return slots.size(); }
    size_t slotOf(Time window) const;
    const float* spectrum(size_t slot) const { return &tiles[slot * transform->floatsPerStrip()]; }

    /** Asks for the spectra of a window that has ended, and of up to so many in all that precede it
        in consecutive slots. Returns their number before the first silent one. They are in their
        slots once work() has brought numMissing() to 0. */
    size_t request(Time newest, size_t slot, size_t most, const InputHistory& history);

    /** A window's spectrum, if it is in its slot and not silent. Otherwise its start is null. */
    StripSpan<const float> find(Time window) const;

    size_t numMissing() const { return missing; }

    /** Runs one transform step for a missing spectrum. Returns the number of rows that it finished,
        which is 0 for a butterfly. */
    size_t work(const VectorOps& ops, const InputHistory& history);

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

    /** These windows, with the last left out, are known to be in their slots and not silent. */
    Time soundingBegin = 0, soundingEnd = 0;
    size_t missing = 0, workingSlot = 0, nextStep = 0;
};
} // namespace tailfit::engine
