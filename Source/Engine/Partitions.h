#pragma once

#include "Engine/BlockTransform.h"
#include "Engine/PartitionPlan.h"

namespace tailfit::engine
{
/** The spectra of one route's partitions in one stage. ProductRun describes the storage order. */
struct Partitions
{
    /** Samples before firstSound count as silence. */
    Partitions(std::span<const float> response, size_t firstSound, float gain,
               const StagePlan& stage, const BlockTransform& transform);

    /** The place in the response of the first partition that is not silent, in blocks, and the
        number from there to the last one. No others are stored. */
    size_t firstBlock, depth;
    AlignedVector<float> tiles;
};
} // namespace tailfit::engine
