#pragma once

#include "Engine/Kernel.h"

namespace tailfit
{
enum class FadeLaw
{
    /** Follows the measured correlation of the two responses, part by part, so that the level
        holds: linear where they are alike, equal-power where they are unrelated. */
    matched,

    /** For a response that is the last one filtered or scaled. */
    linear
};

struct Fade
{
    double seconds = 0.03;
    FadeLaw law = FadeLaw::matched;
};

/** Zero-latency partitioned convolution, with no thread of its own.

    The output depends only on the input and on the sample positions at which setKernel() and
    reset() were called. Block sizes make no difference to it, so a bounce that calls setKernel()
    between blocks is repeatable to the bit. */
class Convolver
{
public:
    /** Silent until it has a kernel. There is no largest block size. */
    Convolver(double sampleRate, size_t numInputs, size_t numOutputs);
    ~Convolver();

    /** From any thread that may allocate and lock, also during process(). Throws Error if the
        kernel has other numbers of inputs or outputs.

        The new response applies to past input too, so the tail rings on. Its fade starts a few
        milliseconds later. If a fade is under way, that one is first finished, in no more time than
        the new one takes. A request that is still waiting is replaced, and the shorter fade of the
        two is used. Before the first sample, and straight after reset(), there is no fade. */
    void setKernel(const Kernel& kernel, Fade fade = {});

    /** Frees kernels that have faded out, as setKernel() also does. Not for the audio thread. */
    void collectGarbage();

    /** Real-time. Takes any number of samples, and outputs may be the same buffers as inputs.
        Input samples that are not finite count as 0. */
    void process(const float* const* inputs, float* const* outputs, size_t numSamples);

    /** Real-time, but never during process(). Forgets all input and ends any fade. */
    void reset();

    /** Real-time, from any thread. Whether a request has yet to be taken up. To drift, request the
        next draw with a slow fade whenever this is false. */
    bool hasWaitingKernel() const;

    /** Real-time, from any thread. Whether the newest kernel is playing alone. */
    bool isSettled() const;

private:
    class Parts;
    std::unique_ptr<Parts> parts;
};
} // namespace tailfit
