#pragma once

#include "Engine/Routing.h"
#include "Engine/Sizes.h"

namespace tailfit::engine
{
/** Nanoseconds for each sample of a block, measured on one processor. Their ratios decide the plan
    and pace the work. They are constants, so that every machine and run rounds alike. */
namespace cost
{
inline constexpr double rowTransform = 1.0;
inline constexpr double butterflyPass = 0.2;
inline constexpr double product = 0.11;

double transform(size_t blockSize);
} // namespace cost

/** A run of equal partitions. */
struct StagePlan
{
    size_t blockSize;

    /** Its place in the response, in blocks. */
    size_t firstBlock, numPartitions;

    /** The blocks from the end of an input block to the end of the first output block that it
        affects. The smallest blocks are due at once; larger ones have a block's time to spare. */
    size_t latency() const { return blockSize == tickSize ? 1 : 2; }

    /** How many input spectra reach back to its last partition. */
    size_t numWindows() const { return firstBlock + numPartitions - latency(); }

    size_t firstSample() const { return firstBlock * blockSize; }
    size_t endSample() const { return (firstBlock + numPartitions) * blockSize; }
};

/** The cheapest stages that cover a response after its head. One of them ends close to the given
    sample, if that lies inside the response. */
std::vector<StagePlan> planPartitions(size_t numSamples, const Routing& routing,
                                      size_t boundarySample);
} // namespace tailfit::engine
