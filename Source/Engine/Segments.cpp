#include "Engine/Segments.h"

#include "Dsp/Maths.h"

namespace tailfit
{
void Segments::alignTo(std::span<const engine::StagePlan> stages)
{
    // The segment before the join may become this many times shorter or longer.
    constexpr double largestStretch = 3;
    for (size_t j = 1; j < joins.size(); ++j)
    {
        const auto length = static_cast<double>(joins[j] - joins[j - 1]);
        auto least = largestStretch;
        for (const auto& stage : stages)
        {
            const auto start = stage.firstSample();
            if (start <= joins[j - 1] ||
                (j + 1 < joins.size() && start + 3 * fadeSamples > joins[j + 1]))
                continue;
            const auto ratio = static_cast<double>(start - joins[j - 1]) / length;
            if (const auto stretch = std::max(ratio, 1 / ratio); stretch < least)
            {
                least = stretch;
                joins[j] = start;
            }
        }
    }
}

engine::StagePlan Segments::partOf(const engine::StagePlan& stage, size_t segment) const
{
    const auto first =
        std::max(stage.firstBlock, segment == 0 ? 0 : joins[segment - 1] / stage.blockSize);
    auto end = stage.firstBlock + stage.numPartitions;
    if (segment < joins.size() && joins[segment] <= stage.endSample())
        end = joins[segment] > stage.firstSample()
                  ? engine::divideRoundingUp(joins[segment] + fadeSamples, stage.blockSize)
                  : 0;
    return {stage.blockSize, first, end - std::min(first, end)};
}

std::vector<float> Segments::cut(std::span<const float> response, size_t segment) const
{
    const auto rise = [this](size_t n)
    {
        return static_cast<float>(
            square(sineRise(static_cast<double>(n) + 0.5, 0, static_cast<double>(fadeSamples))));
    };

    const auto end = segment < joins.size() ? joins[segment] + fadeSamples : response.size();
    const auto kept = response.first(std::min(end, response.size()));
    std::vector<float> samples(kept.begin(), kept.end());
    const auto first = segment == 0 ? 0 : joins[segment - 1];
    std::fill_n(samples.begin(), std::min(first, samples.size()), 0.0f);
    if (segment > 0)
        for (auto n = first; n < std::min(first + fadeSamples, samples.size()); ++n)
            samples[n] *= rise(n - first);
    if (segment < joins.size())
        for (auto n = joins[segment]; n < samples.size(); ++n)
            samples[n] *= 1 - rise(n - joins[segment]);
    return samples;
}
} // namespace tailfit
