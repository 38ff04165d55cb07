#include "Engine/PartitionPlan.h"

#include "Engine/BlockTransform.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace tailfit::engine
{
namespace
{
struct CostedPlan
{
    std::vector<StagePlan> stages;
    double nanoseconds;
};

size_t countDistinct(const Routing& routing, size_t Route::*end)
{
    std::set<size_t> used;
    for (const auto& route : routing.routes)
        used.insert(route.*end);
    return used.size();
}

/** Finds the cheapest plan by trying every rising series of block sizes that starts with this
    one. */
CostedPlan cheapestFrom(size_t blockSize, size_t numSamples, double numTransforms, double numRoutes)
{
    const auto followedBy = [&](size_t endSample, CostedPlan rest)
    {
        StagePlan stage{blockSize, 0, 0};
        stage.firstBlock = stage.latency();
        stage.numPartitions = divideRoundingUp(endSample, blockSize) - stage.firstBlock;
        rest.stages.insert(rest.stages.begin(), stage);
        rest.nanoseconds += numTransforms * cost::transform(blockSize) +
                            numRoutes * cost::product *
                                (static_cast<double>(stage.numPartitions) + cost::productsPerStage);
        return rest;
    };

    auto best = followedBy(numSamples, {{}, 0});
    for (auto next = 2 * blockSize; next <= largestBlockSize && 2 * next < numSamples; next *= 2)
    {
        auto plan = followedBy(2 * next, cheapestFrom(next, numSamples, numTransforms, numRoutes));
        if (plan.nanoseconds < best.nanoseconds)
            best = std::move(plan);
    }
    return best;
}

/** Splits the stage that contains a sample in two, at the nearest block boundary. */
void splitNear(std::vector<StagePlan>& stages, size_t sample)
{
    for (auto stage = stages.begin(); stage != stages.end(); ++stage)
    {
        const auto block = (sample + stage->blockSize / 2) / stage->blockSize;
        const auto endBlock = stage->firstBlock + stage->numPartitions;
        if (block > stage->firstBlock && block < endBlock)
        {
            stage->numPartitions = block - stage->firstBlock;
            stages.insert(stage + 1, {stage->blockSize, block, endBlock - block});
            return;
        }
    }
}
} // namespace

double cost::transform(size_t blockSize)
{
    const auto numRows = blockSize / BlockTransform::rowSizeFor(blockSize);
    return rowTransform + butterflyPass * std::log2(static_cast<double>(numRows)) / 2;
}

std::vector<StagePlan> planPartitions(size_t numSamples, const Routing& routing,
                                      size_t boundarySample)
{
    if (numSamples <= tickSize)
        return {};

    const auto numTransforms =
        countDistinct(routing, &Route::input) + countDistinct(routing, &Route::output);
    auto plan = cheapestFrom(tickSize, numSamples, static_cast<double>(numTransforms),
                             static_cast<double>(routing.routes.size()));
    splitNear(plan.stages, boundarySample);
    return plan.stages;
}
} // namespace tailfit::engine
