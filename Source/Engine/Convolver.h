#pragma once

#include "Engine/Kernel.h"

namespace tailfit
{
enum class FadeLaw
{
    /** Keeps the level constant by adapting to the correlation of the two responses in each
        stage. The fade is linear where they are identical and equal-power where they are
        uncorrelated. */
    matched,

    /** Suits a response that is a filtered or scaled copy of the previous one. */
    linear
};

struct Fade
{
    double seconds = 0.03;
    FadeLaw law = FadeLaw::matched;

    /** Lets the late tail follow the rest after some tens of milliseconds. It is most of the work,
       so the change then starts sooner and loads each callback less. It suits a moving control. */
    bool tailMayLag = false;
};

/** Zero-latency convolution with non-uniform partitions. It starts no thread of its own.

        Convolver convolver(48000, 2, 2);
        convolver.setKernel(Kernel(response, Routing::perOutput(2, 2))); // Not real-time.
        convolver.process(inputs, outputs, numSamples);                  // Real-time.

    The start of the response, the head, is a direct-form FIR filter. The rest is played by stages
    of equal partitions, with larger partitions for later parts. "Real-time" marks a
    function that never allocates, frees, locks or waits.

    The output depends only on the input and on the sample positions at which setKernel() and
    reset() were called. Block sizes make no difference to it, so an offline render that calls
    setKernel() between blocks is repeatable to the bit. */
class Convolver
{
public:
    /** The output is silent until setKernel() is called, and only the last 8192 input samples are
        sure to be remembered. */
    Convolver(double sampleRate, size_t numInputs, size_t numOutputs);
    ~Convolver();

    /** Crossfades to another response. Call it from any thread that may allocate and lock, even
        during process(). Throws Error if the kernel has other numbers of inputs or outputs.

        The new response also applies to past input, so the tail continues. The fade starts a few
        milliseconds after the call. A fade in progress finishes first, and is shortened to last
        no longer than the new one. A request that is still waiting is replaced, and the shorter
        of the two fades is used. There is no fade before the first sample or straight after
        reset(). */
    void setKernel(const Kernel& kernel, Fade fade = {});

    /** Frees kernels that have faded out, as setKernel() also does. Not for the audio thread. */
    void collectGarbage();

    /** Real-time. True once, some seconds after a change, if collectGarbage() would then also free
        memory that only the change needed. */
    bool takeGarbageNotice();

    /** Real-time. Takes any number of samples, and outputs may be the same buffers as inputs.
        Input samples that are not finite count as 0.

        From the first kernel with Segments on, pass inputs for as many segments as any kernel has
       had. Until then, all segments count as having had the first one's input. */
    void process(const float* const* inputs, float* const* outputs, size_t numSamples);

    /** Real-time, but never during process(). Forgets all input and ends any fade. */
    void reset();

    /** Real-time, from any thread. True until the audio thread accepts the last setKernel(). For
        a response that changes continuously, set the next kernel with a slow fade whenever this
        is false. */
    bool hasWaitingKernel() const;

    /** Real-time, from any thread. Whether the newest kernel is playing alone. */
    bool isSettled() const;

private:
    class Impl;
    std::unique_ptr<Impl> impl;
};
} // namespace tailfit
