#include "Engine/HistoryPlan.h"

#include "Engine/InputHistory.h"

namespace tailfit::engine
{
namespace
{
/** At least this much is remembered, 2.7 s at 48 kHz, so that a change from a short response to a
    long one has past input to work on. It costs each input half a megabyte. */
constexpr size_t leastRememberedSamples = 1 << 17;

/** The last stage that plays anything, if it plays every input equally far, and far enough. */
std::optional<size_t> findRememberingStage(const KernelData& kernel)
{
    for (auto stage = kernel.stages.size(); stage-- > 0;)
    {
        std::vector<size_t> endBlocks(kernel.numSegmentInputs());
        for (const auto& route : kernel.routes)
            if (const auto& partitions = *route.stages[stage]; partitions.depth > 0)
                endBlocks[route.input] =
                    std::max(endBlocks[route.input], partitions.firstBlock + partitions.depth);

        if (const auto [least, most] = std::ranges::minmax(endBlocks); most > 0)
        {
            const auto reach = least * kernel.stages[stage].blockSize;
            return least == most && reach >= leastRememberedSamples ? std::optional(stage)
                                                                    : std::nullopt;
        }
    }
    return std::nullopt;
}

/** The age of the oldest sample that is read for a new input spectrum. A window is transformed when
    a route's first partition needs it, which may take one more block. */
size_t oldestSampleRead(const KernelData& kernel)
{
    size_t age = 0;
    for (const auto& route : kernel.routes)
        for (size_t s = 0; s < kernel.stages.size(); ++s)
            if (const auto& partitions = *route.stages[s]; partitions.depth > 0)
                age = std::max(age, (partitions.firstBlock + 1) * kernel.stages[s].blockSize);
    return age;
}
} // namespace

HistoryPlan::HistoryPlan(const KernelData& kernel) : rememberingStage(findRememberingStage(kernel))
{
    // An eighth is added for a longer kernel to come.
    const auto ringOut = kernel.ringOutSamples();
    numFullPages =
        InputHistory::numPagesFor(std::max(ringOut + ringOut / 8, leastRememberedSamples));
    numRestingPages =
        rememberingStage ? InputHistory::numPagesFor(oldestSampleRead(kernel)) : numFullPages;

    // A FrequencyDelayLine that is reused may have half as many slots again as it needs.
    samplesUntilRest = toTime(2 * ringOut);
}
} // namespace tailfit::engine
