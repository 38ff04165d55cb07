#pragma once

#include "Dsp/AlignedVector.h"
#include "Engine/VectorOps.h"

namespace tailfit::engine
{
/** The recent input, as a ring of pages that each hold one block of the largest size. Spectra are
    only a cache of it, so a new kernel may be longer than the last or cut into other partitions. */
class InputHistory
{
public:
    struct PageChannel
    {
        /** A copy of the tick before the page, for the head, and then the page. */
        AlignedVector<float> samples;
        std::vector<uint8_t> tickHasSound;
    };

    using Pages = std::vector<std::vector<PageChannel>>;

    /** Enough for a kernel of this reach and a somewhat longer one, and at least 2^19 samples. */
    static size_t numPagesFor(size_t reach);
    static Pages makePages(size_t numPages, size_t numInputs);

    InputHistory(size_t numInputs, const VectorOps& opsToUse);

    // All that follows is real-time.

    /** Moves into a longer ring, and leaves the unused pages in its place. */
    void grow(Pages& longer);
    void clear();

    /** Takes samples from an offset in each input, up to the end of the present tick at most. */
    void append(const float* const* inputs, size_t offset, size_t count);

    Time now() const { return clock; }

    /** Every input has been 0 for this many samples, counted in whole ticks. */
    Time silentFor() const { return clock - soundEnd; }

    /** Good up to the end of the page, and back by one tick. What is not remembered is silence. */
    const float* samplesFrom(size_t input, Time start) const;

    /** For a finished block, which starts at a multiple of its size. */
    bool hasSound(size_t input, Time start, size_t size) const;

private:
    size_t pageIndex(Time time) const;
    void turnPage();

    const VectorOps& ops;
    Pages pages;
    AlignedVector<float> silence;
    size_t presentPage = 0;
    Time clock = 0, oldest = 0, soundEnd = 0;
};
} // namespace tailfit::engine
