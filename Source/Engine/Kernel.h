#pragma once

#include "Dsp/Signal.h"
#include "Engine/Routing.h"
#include "Engine/Segments.h"

#include <memory>

namespace tailfit
{
namespace engine
{
struct KernelData;
}

/** The input whose level a crossfade keeps constant. Two responses can be alike in the bass and
    unrelated above it, so no fade suits both. */
enum class FadeInput
{
    white,

    /** Pink noise, weighted for loudness. It applies if both kernels of a fade ask for it. */
    pink
};

/** A response cut into partitions and transformed, ready for a Convolver. It never changes, so any
    number of convolvers may share it. Never build or destroy one on the audio thread. */
class Kernel
{
public:
    /** Throws Error for a route that names a missing channel, or a sample that is not finite.

        When fading between responses that have an identical early part, give its length as
        sharedSeconds. A stage then ends there, so the correlated early part and the uncorrelated
        tail each get their own fade law, and their balance holds. */
    Kernel(const Signal& response, const Routing& routing, double sharedSeconds = 0,
           FadeInput fadeInput = FadeInput::white, const Segments& segments = {});

    /** The number of samples that withStart() needs in order to replace at least so many. */
    size_t samplesToReplace(size_t numChanged) const;

    /** Returns this kernel with the first stages of another response, which has the same routing.
        A convolver goes from one to the other without any work on the later stages. */
    Kernel withStart(const Signal& start, const Routing& routing) const;

    /** Those of the routing. Each segment has as many. */
    size_t numInputs() const;
    size_t numOutputs() const;

    /** The response's length. */
    size_t numSamples() const;

    /** For the engine's own use. */
    const std::shared_ptr<const engine::KernelData>& data() const { return contents; }

private:
    std::shared_ptr<const engine::KernelData> contents;
};
} // namespace tailfit
