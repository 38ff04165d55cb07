#pragma once

#include "Dsp/AlignedVector.h"
#include "Engine/VectorOps.h"

namespace tailfit::engine
{
/** The recent input samples, in a ring buffer of pages. A page holds one block of the largest
    size. Input spectra can always be recomputed from here, so a new kernel may be longer than
    the previous one or partitioned differently. */
class InputHistory
{
public:
    struct PageChannel
    {
        /** The page's samples, preceded by a copy of the previous tick for the head's FIR
            filter. */
        AlignedVector<float> samples;
        std::vector<uint8_t> tickHasSound;

        /** Whether the page was filled before this input was added. */
        bool isMissing = false;
    };

    using Pages = std::vector<std::vector<PageChannel>>;

    /** The pages needed by a kernel that rings for so many samples, with room for a longer one. */
    static size_t numPagesFor(size_t ringOutSamples);

    /** Leaves empty places for the pages and inputs that a history has already. */
    static Pages makePages(size_t numPages, size_t numInputs, size_t numHeldPages = 0,
                           size_t numHeldInputs = 0);

    InputHistory(size_t numInputs, const VectorOps& opsToUse);

    // All that follows is real-time.

    /** Moves the history into a ring with more pages or more inputs. The argument receives what is
        left over. An added input belongs to a later segment, and inherits the past of the first
        segment's. */
    void grow(Pages& longer);
    void clear();

    /** Appends count samples from an offset in each input. They must not cross the end of a
        tick. */
    void append(const float* const* inputs, size_t offset, size_t count);

    Time now() const { return clock; }

    /** The number of samples since the end of the last tick in which any input was not 0. */
    Time silentFor() const { return clock - soundEnd; }

    /** The pointer is valid from one tick before start to the end of its page. Input older than
        the ring reads as silence. */
    const float* samplesFrom(size_t input, Time start) const;

    /** Whether a block has a sample that is not 0. The block must be complete, and start at a
        multiple of its size. */
    bool hasSound(size_t input, Time start, size_t size) const;

private:
    size_t pageIndex(Time time) const;
    const PageChannel& channelAt(size_t input, Time time) const;
    void startNextPage();

    const VectorOps& ops;
    size_t numFirstInputs;
    Pages pages;
    size_t presentPage = 0;
    Time clock = 0, oldest = 0, soundEnd = 0;
};
} // namespace tailfit::engine
