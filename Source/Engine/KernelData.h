#pragma once

#include "Engine/Partitions.h"
#include "Engine/Sketch.h"

namespace tailfit::engine
{
struct RouteFilter
{
    size_t input, output;

    /** The first tickSize samples. Empty if they are all 0. */
    std::vector<float> head;

    /** One for each of the kernel's stages. */
    std::vector<Partitions> stages;
};

struct KernelData
{
    size_t numInputs, numOutputs, numSamples;
    std::vector<StagePlan> stages;
    std::vector<std::shared_ptr<const BlockTransform>> transforms;
    std::vector<RouteFilter> routes;
    Sketch sketch;

    /** How long after the input stops every stage has finished with it. */
    size_t reach() const
    {
        return stages.empty() ? tickSize : stages.back().endSample() + stages.back().blockSize;
    }
};
} // namespace tailfit::engine
