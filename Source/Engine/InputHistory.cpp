#include "Engine/InputHistory.h"

#include <algorithm>
#include <functional>

namespace tailfit::engine
{
namespace
{
alignas(64) constinit std::array<float, pageSize> silence{};

size_t offsetInPage(Time time)
{
    return static_cast<size_t>(time) % pageSize;
}
} // namespace

size_t InputHistory::numPagesFor(size_t numSamples)
{
    // One page is being written.
    return divideRoundingUp(numSamples, pageSize) + 1;
}

InputHistory::Pages InputHistory::makePages(size_t numPages, size_t numInputs, size_t numHeldPages,
                                            size_t numHeldInputs)
{
    Pages made(numPages, std::vector<PageChannel>(numInputs));
    for (size_t page = 0; page < numPages; ++page)
        for (auto input = numPages - page <= numHeldPages ? numHeldInputs : 0; input < numInputs;
             ++input)
            made[page][input].samples.resize(tickSize + pageSize + headOverrun);
    return made;
}

InputHistory::InputHistory(size_t numInputs, const VectorOps& opsToUse)
    : ops(opsToUse), numFirstInputs(numInputs), pages(makePages(numFirstPages, numInputs))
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

void InputHistory::resize(Pages& other)
{
    const auto numEarlierInputs = pages.front().size();
    const auto numHeld = pages.size();
    for (size_t age = 0; age < std::min(numHeld, other.size()); ++age)
        std::ranges::swap_ranges(pages[(presentPage + numHeld - age) % numHeld],
                                 other[other.size() - 1 - age]);
    pages.swap(other);

    // The pages are now in order of time, and the last is the present one.
    presentPage = pageIndex(clock);
    std::rotate(pages.begin(), pages.end() - toTime(presentPage + 1), pages.end());
    updateRingStart();

    // A block must be in one piece, so the page that is being written is copied.
    auto& page = pages[presentPage];
    for (auto input = numEarlierInputs; input < page.size(); ++input)
    {
        const auto& first = page[input % numFirstInputs];
        std::copy_n(first.samples.begin(), tickSize + offsetInPage(clock),
                    page[input].samples.begin());
        page[input].tickHasSound = first.tickHasSound;
    }
}

void InputHistory::clear()
{
    clock = ringStart = soundEnd = 0;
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
        channel.tickHasSound[tick] = isSound || (inTick > 0 && channel.tickHasSound[tick]);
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
    updateRingStart();
}

void InputHistory::updateRingStart()
{
    ringStart =
        std::max<Time>(clock - toTime(offsetInPage(clock) + (pages.size() - 1) * pageSize), 0);
}

void InputHistory::restore(size_t input, Time start, std::span<const float> samples, float scale)
{
    if (start < ringStart)
        return;

    auto& channel = pages[pageIndex(start)][input];
    std::ranges::transform(samples, &channel.samples[tickSize + offsetInPage(start)],
                           [scale](float sample) { return scale * sample; });
    std::fill_n(&channel.tickHasSound[offsetInPage(start) / tickSize], samples.size() / tickSize,
                true);
    channel.isMissing = false;
}

const float* InputHistory::samplesFrom(size_t input, Time start) const
{
    // Most calls are for the present page, and this saves them a division.
    if (const auto pageStart = clock - toTime(offsetInPage(clock)); start >= pageStart)
        return &pages[presentPage][input].samples[tickSize + offsetInPage(start)];
    return start < ringStart ? silence.data()
                             : &channelAt(input, start).samples[tickSize + offsetInPage(start)];
}

bool InputHistory::hasSound(size_t input, Time start, size_t size) const
{
    const auto end = std::min(start + toTime(size), soundEnd);
    for (auto time = std::max(start, ringStart); time < end; time += toTime(pageSize))
    {
        const auto flags =
            std::span(channelAt(input, time).tickHasSound)
                .subspan(offsetInPage(time) / tickSize, std::min(size, pageSize) / tickSize);
        if (std::ranges::any_of(flags, std::identity()))
            return true;
    }
    return false;
}
} // namespace tailfit::engine
