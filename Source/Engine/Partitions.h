#pragma once

#include "Engine/BlockTransform.h"
#include "Engine/PartitionPlan.h"

namespace tailfit::engine
{
/** The spectra of one route's partitions in one stage. Each tile of a row, which is a range of
    frequencies, keeps only as many partitions as it takes to die away. See Term for the order. */
struct Partitions
{
    AlignedVector<float> tiles;
    std::vector<uint32_t> tileStarts;

    /** The most partitions that any tile keeps. */
    size_t depth = 0;
};

/** One for each stage. What is left out has no more than the given energy in all. */
std::vector<Partitions> partition(std::span<const float> response, float gain,
                                  std::span<const StagePlan> stages, double errorEnergy);
} // namespace tailfit::engine
