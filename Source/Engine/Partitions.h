#pragma once

#include "Engine/BlockTransform.h"
#include "Engine/PartitionPlan.h"

namespace tailfit::engine
{
/** The spectra of one route's partitions in one stage. ProductRun describes the storage order. */
struct Partitions
{
    Partitions(std::span<const float> response, float gain, const StagePlan& stage,
               const BlockTransform& transform);

    /** The first partition's place in the response, in blocks, and the number from there to the
        last one that is not silent. No others are stored. */
    size_t firstBlock, depth;
    AlignedVector<float> tiles;
};
} // namespace tailfit::engine
