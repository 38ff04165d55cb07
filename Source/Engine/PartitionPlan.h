#pragma once

#include "Engine/Routing.h"
#include "Engine/Sizes.h"

namespace tailfit::engine
{
/** The cost model, in nanoseconds per sample of a block, as measured on a Zen 2 with AVX2. The
    values are fixed, so that every machine and every run uses the same partitions and schedule. */
namespace cost
{
inline constexpr double rowTransform = 0.7;
inline constexpr double butterflyPass = 0.15;
inline constexpr double product = 0.13;

/** What a route costs in each stage beyond its products: its partial sums, the products that finish
    them, and colder caches. Chosen on a Zen 5, with 2 to 12 routes of 0.4 to 12 s. */
inline constexpr double productsPerStage = 14;

/** A product for a kernel that has just arrived: it is in no cache, and has no partial sums. */
inline constexpr double coldProduct = 1.3;

double transform(size_t blockSize);
} // namespace cost

/** One stage of the non-uniform partitioning: consecutive partitions of equal size. */
struct StagePlan
{
    size_t blockSize;

    /** The stage's start and length within the response, in units of blockSize. */
    size_t firstBlock, numPartitions;

    /** The number of blocks from the end of an input block to the end of the first output block
        that it affects. The smallest blocks are computed at once. Larger ones have the duration
        of one block in which to be computed. */
    size_t latency() const { return blockSize == tickSize ? 1 : 2; }

    /** The number of past input spectra needed to cover its last partition. */
    size_t numWindows() const { return firstBlock + numPartitions - latency(); }

    size_t firstSample() const { return firstBlock * blockSize; }
    size_t endSample() const { return (firstBlock + numPartitions) * blockSize; }

    bool operator==(const StagePlan&) const = default;
};

/** Returns the cheapest stages that cover a response after its head. One of them ends close to
    boundarySample, if that lies inside the response. */
std::vector<StagePlan> planPartitions(size_t numSamples, const Routing& routing,
                                      size_t boundarySample);
} // namespace tailfit::engine
