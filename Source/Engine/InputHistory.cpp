#include "Engine/InputHistory.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace tailfit::engine
{
namespace
{
constexpr size_t pageSize = largestBlockSize;

/** At least 2^17 samples are kept, 2.7 s at 48 kHz, so that a change from a short response to a
   long one has past input to work on. Each page costs every input a quarter of a megabyte. */
constexpr size_t minimumPages = 2;

alignas(64) constinit std::array<float, pageSize> silence{};

size_t offsetInPage(Time time)
{
    return static_cast<size_t>(time) % pageSize;
}
} // namespace

size_t InputHistory::numPagesFor(size_t ringOutSamples)
{
    // An eighth is added for a longer kernel to come, and one page is being written.
    return std::max(divideRoundingUp(ringOutSamples + ringOutSamples / 8, pageSize), minimumPages) +
           1;
}

InputHistory::Pages InputHistory::makePages(size_t numPages, size_t numInputs, size_t numHeldPages,
                                            size_t numHeldInputs)
{
    Pages made(numPages, std::vector<PageChannel>(numInputs));
    for (size_t page = 0; page < numPages; ++page)
        for (auto input = page < numHeldPages ? numHeldInputs : 0; input < numInputs; ++input)
            made[page][input] = {AlignedVector<float>(tickSize + pageSize + headOverrun),
                                 std::vector<uint8_t>(pageSize / tickSize), page < numHeldPages};
    return made;
}

InputHistory::InputHistory(size_t numInputs, const VectorOps& opsToUse)
    : ops(opsToUse), numFirstInputs(numInputs), pages(makePages(numPagesFor(0), numInputs))
{
}

size_t InputHistory::pageIndex(Time time) const
{
    return static_cast<size_t>(time) / pageSize % pages.size();
}

const InputHistory::PageChannel& InputHistory::channelAt(size_t input, Time time) const
{
    const auto& page = pages[pageIndex(time)];
    return page[page[input].isMissing ? input % numFirstInputs : input];
}

void InputHistory::grow(Pages& longer)
{
    const auto numEarlierInputs = pages.front().size();
    const auto numHeld = pages.size();
    for (size_t page = 0; page < numHeld; ++page)
        std::ranges::swap_ranges(pages[(presentPage + 1 + page) % numHeld], longer[page]);
    pages.swap(longer);

    // The pages that were held are now in order of time, and the last is the present one.
    presentPage = pageIndex(clock);
    const auto turn = (numHeld - 1 + pages.size() - presentPage) % pages.size();
    std::rotate(pages.begin(), pages.begin() + toTime(turn), pages.end());

    // A block must be in one piece, so the page that is being written is copied.
    auto& page = pages[presentPage];
    for (auto input = numEarlierInputs; input < page.size(); ++input)
    {
        const auto& first = page[input % numFirstInputs];
        std::copy_n(first.samples.begin(), tickSize + offsetInPage(clock),
                    page[input].samples.begin());
        std::ranges::copy(first.tickHasSound, page[input].tickHasSound.begin());
    }
}

void InputHistory::clear()
{
    clock = oldest = soundEnd = 0;
    presentPage = 0;
    for (auto& channel : pages.front())
        std::fill_n(channel.samples.begin(), tickSize, 0.0f);
}

void InputHistory::append(const float* const* inputs, size_t offset, size_t count)
{
    const auto position = offsetInPage(clock), tick = position / tickSize;
    const auto inTick = position % tickSize;
    for (auto& channel : pages[presentPage])
    {
        const auto isSound =
            ops.copySanitised(*inputs++ + offset, &channel.samples[tickSize + position], count);
        channel.tickHasSound[tick] = isSound || (inTick > 0 && channel.tickHasSound[tick] != 0);
        channel.isMissing = false;
        if (isSound)
            soundEnd = clock + toTime(tickSize - inTick);
    }

    clock += toTime(count);
    if (offsetInPage(clock) == 0)
        startNextPage();
}

void InputHistory::startNextPage()
{
    const auto& finished = pages[presentPage];
    presentPage = pageIndex(clock);
    for (size_t input = 0; input < finished.size(); ++input)
        std::copy_n(&finished[input].samples[pageSize], tickSize,
                    pages[presentPage][input].samples.begin());
    oldest = std::max(oldest, clock - toTime((pages.size() - 1) * pageSize));
}

const float* InputHistory::samplesFrom(size_t input, Time start) const
{
    // Most calls are for the present page, and this saves them a division.
    if (const auto pageStart = clock - toTime(offsetInPage(clock)); start >= pageStart)
        return &pages[presentPage][input].samples[tickSize + offsetInPage(start)];
    return start < oldest ? silence.data()
                          : &channelAt(input, start).samples[tickSize + offsetInPage(start)];
}

bool InputHistory::hasSound(size_t input, Time start, size_t size) const
{
    if (start < oldest || start >= soundEnd)
        return false;
    const auto& flags = channelAt(input, start).tickHasSound;
    return std::memchr(&flags[offsetInPage(start) / tickSize], 1, size / tickSize) != nullptr;
}
} // namespace tailfit::engine
