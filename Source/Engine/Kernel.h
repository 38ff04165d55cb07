#pragma once

#include "Dsp/Signal.h"
#include "Engine/Routing.h"

#include <memory>

namespace tailfit
{
namespace engine
{
struct KernelData;
}

/** A response cut into partitions and transformed, ready for a Convolver. It never changes, so any
    number of convolvers may share it. Never build or destroy one on the audio thread. */
class Kernel
{
public:
    /** Bins too weak to matter are left out: on white noise, the error of each route is at least
        this far below its output. */
    static constexpr double errorBudgetDb = -106;

    /** Throws Error for a route that names a missing channel, or a sample that is not finite.

        For drift, give as sharedSeconds the length of the early part that all draws have in common.
        A slow fade then keeps the balance between it and the tail. */
    Kernel(const Signal& response, const Routing& routing, double sharedSeconds = 0);

    size_t numInputs() const;
    size_t numOutputs() const;

    /** The response's length. */
    size_t numSamples() const;

    /** The share of the partitions' bins that is stored and multiplied, from 0 to 1. */
    double keptShare() const;

    /** For the engine's own use. */
    const std::shared_ptr<const engine::KernelData>& data() const { return contents; }

private:
    std::shared_ptr<const engine::KernelData> contents;
};
} // namespace tailfit
