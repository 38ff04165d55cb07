#pragma once

#include "Engine/PartitionPlan.h"

#include <span>
#include <vector>

namespace tailfit
{
/** A division of a response by age, so that each segment can be given an input of its own. With n
    inputs, segment s of a route from input i listens to input s * n + i. Neighbours are crossfaded,
    and all segments add up to the response. */
struct Segments
{
    /** The samples at which the crossfades start. They lie after the head, and at least three fades
        apart. A kernel keeps the first, and may move the others. */
    std::vector<size_t> joins = {};
    size_t fadeSamples = 0;

    size_t count() const { return joins.size() + 1; }

    /** The response up to the segment's end, with zeros before its start. */
    std::vector<float> cut(std::span<const float> response, size_t segment) const;

    /** Moves each join but the first to the start of a stage, if one is near. There it needs no
        further transform of the input. */
    void alignTo(std::span<const engine::StagePlan> stages);

    /** The partitions that a stage plays of a segment, which may be none. The last stage that has
        any plays the whole fade-out, even past its own end. */
    engine::StagePlan partOf(const engine::StagePlan& stage, size_t segment) const;

    bool operator==(const Segments&) const = default;
};
} // namespace tailfit
