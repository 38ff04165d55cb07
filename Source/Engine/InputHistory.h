#pragma once

#include "Dsp/AlignedVector.h"
#include "Engine/VectorOps.h"

#include <array>

namespace tailfit::engine
{
/** The recent input samples, in a ring buffer of pages. Input spectra are computed from here, so a
    new kernel may be longer than the previous one or partitioned differently. */
class InputHistory
{
public:
    struct PageChannel
    {
        /** The page's samples, preceded by a copy of the previous tick for the head's FIR
            filter. */
        AlignedVector<float> samples;
        std::array<bool, pageSize / tickSize> tickHasSound{};

        /** Whether nothing was written for this input. One that belongs to a later segment then
            inherits the first segment's samples. */
        bool isMissing = true;
    };

    using Pages = std::vector<std::vector<PageChannel>>;

    /** The pages that always hold so many past samples. */
    static size_t numPagesFor(size_t numSamples);

    /** The size of a new history. */
    static constexpr size_t numFirstPages = 2;

    /** Leaves empty places for the pages and inputs that a history has at least. */
    static Pages makePages(size_t numPages, size_t numInputs, size_t numHeldPages = 0,
                           size_t numHeldInputs = 0);

    InputHistory(size_t numInputs, const VectorOps& opsToUse);

    // All that follows is real-time.

    /** Moves the newest pages into a ring of another size, which may have more inputs. The argument
        receives what is left over. */
    void resize(Pages& other);
    void clear();

    /** Appends count samples from an offset in each input. They must not cross the end of a
        tick. */
    void append(const float* const* inputs, size_t offset, size_t count);

    /** Writes scaled samples into a page that resize() added, unless the ring has since passed it.
        They are whole ticks of that one page. */
    void restore(size_t input, Time start, std::span<const float> samples, float scale);

    size_t numPages() const { return pages.size(); }
    Time now() const { return clock; }

    /** The start of the oldest page. */
    Time oldest() const { return ringStart; }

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
    void updateRingStart();

    const VectorOps& ops;
    size_t numFirstInputs;
    Pages pages;
    size_t presentPage = 0;
    Time clock = 0, ringStart = 0, soundEnd = 0;
};
} // namespace tailfit::engine
