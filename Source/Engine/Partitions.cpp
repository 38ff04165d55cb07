#include "Engine/Partitions.h"

#include <algorithm>

namespace tailfit::engine
{
namespace
{
size_t depthOf(std::span<const float> response, size_t firstBlock, const StagePlan& stage)
{
    const auto start = firstBlock * stage.blockSize;
    auto end = std::min(response.size(), stage.endSample());
    while (end > start && response[end - 1] == 0)
        --end;
    return end > start ? divideRoundingUp(end - start, stage.blockSize) : 0;
}
} // namespace

Partitions::Partitions(std::span<const float> response, size_t firstSound, float gain,
                       const StagePlan& stage, const BlockTransform& transform)
    : firstBlock(std::max(stage.firstBlock, firstSound / stage.blockSize)),
      depth(depthOf(response, firstBlock, stage)), tiles(2 * stage.blockSize * depth)
{
    const auto& ops = vectorOps();
    const auto size = stage.blockSize;
    const auto scale = gain / static_cast<float>(size);
    AlignedVector<float> padded(2 * size), work(transform.workSize());
    for (size_t p = 0; p < depth; ++p)
    {
        const auto rest = response.subspan((firstBlock + p) * size);
        const auto samples = rest.first(std::min(size, rest.size()));
        const auto end = std::transform(samples.begin(), samples.end(), padded.begin(),
                                        [scale](float sample) { return scale * sample; });
        std::fill(end, padded.begin() + toTime(size), 0.0f);

        for (size_t step = 0; step < transform.numSteps(); ++step)
            transform.forwardStep(
                ops, step, {padded.data(), padded.data() + size}, work.data(),
                {&tiles[p * transform.floatsPerStrip()], depth * transform.floatsPerStrip()});
    }
}
} // namespace tailfit::engine
