#pragma once

#include "Engine/DecimatedResponse.h"
#include "Engine/Partitions.h"
#include "Engine/Segments.h"

#include <algorithm>

namespace tailfit::engine
{
/** One segment of one route: FIR taps for the head, and spectra for the rest. */
struct RouteFilter
{
    size_t input, output;

    /** The first tickSize samples. Empty if they are all 0. */
    std::vector<float> head;

    /** The route's partitions in each of the kernel's stages. Kernels may share them. */
    std::vector<std::shared_ptr<const Partitions>> stages;
};

/** The contents of a Kernel. There is one transform for each stage. */
struct KernelData
{
    size_t numInputs, numOutputs, numSamples;
    std::vector<StagePlan> stages;
    std::vector<std::shared_ptr<const BlockTransform>> transforms;
    std::vector<RouteFilter> routes;
    std::shared_ptr<const DecimatedResponse> decimated, pinkDecimated = {};
    Segments segments = {};

    size_t numSegmentInputs() const { return numInputs * segments.count(); }

    /** Whether a stage plays the very same partitions in both kernels. */
    bool sharesStage(const KernelData& other, size_t stage) const
    {
        const auto partitionsOf = [stage](const RouteFilter& route)
        { return route.stages[stage].get(); };
        return stages == other.stages &&
               std::ranges::equal(routes, other.routes, {}, partitionsOf, partitionsOf);
    }

    /** The number of samples after the input stops until no stage has any output or work left. */
    size_t ringOutSamples() const
    {
        return stages.empty() ? tickSize : stages.back().endSample() + stages.back().blockSize;
    }
};
} // namespace tailfit::engine
