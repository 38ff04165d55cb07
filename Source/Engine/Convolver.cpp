#include "Engine/Convolver.h"

#include "Dsp/Error.h"
#include "Engine/Crossfade.h"
#include "Engine/FlushDenormals.h"

#include <algorithm>
#include <utility>

namespace tailfit
{
using engine::tickSize;

class Convolver::Impl
{
public:
    Impl(double rate, size_t inputCount, size_t outputCount)
        : crossfade(rate), numInputs(inputCount), numOutputs(outputCount), history(numInputs, ops),
          tails(numOutputs * tickSize + engine::headOverrun)
    {
    }

    void setKernel(const Kernel& kernel, Fade fade)
    {
        if (kernel.numInputs() != numInputs || kernel.numOutputs() != numOutputs)
            throw Error("the kernel and the convolver have different numbers of channels");
        fade.seconds = fade.seconds > 0 ? fade.seconds : 0;
        kernelExchange.post(kernel, fade, ops);
    }

    void process(const float* const* inputs, float* const* outputs, size_t numSamples)
    {
        const FlushDenormals flushDenormals;
        for (size_t done = 0; done < numSamples;)
        {
            const auto start = history.now();
            const auto position = static_cast<size_t>(start) % tickSize;
            const auto count = std::min(numSamples - done, tickSize - position);
            if (position == 0)
                beginTick();

            history.append(inputs, done, count);
            if (isIdle && current != nullptr && history.silentFor() <= 0)
                resume();

            for (size_t output = 0; output < numOutputs; ++output)
                render(output, start, count, outputs[output] + done);
            if (next != nullptr)
                next->restorer.advance(ops, history);
            if (!isIdle)
                forEachVoice([this](engine::Voice& voice) { voice.advance(history); });
            done += count;
        }
    }

    void reset()
    {
        if (next != nullptr)
            finishFade();
        if (current != nullptr)
            current->voice.clearSpectra();
        history.clear();
        if (restStart != engine::never)
            restStart = 0;
        becomeIdle();
    }

    engine::KernelExchange kernelExchange;
    std::atomic<bool> isChanging = false, hasNewGarbage = false;

private:
    template <typename Function>
    void forEachVoice(Function function)
    {
        for (auto* change : {current, next})
            if (change != nullptr)
                function(change->voice);
    }

    void beginTick()
    {
        if (next != nullptr && crossfade.isFinished())
            finishFade();

        if (kernelExchange.isWaiting())
        {
            if (next == nullptr)
                beginChange();
            else
                crossfade.shorten(kernelExchange.waitingFadeSeconds());
        }

        if (next != nullptr)
            crossfade.tick(history);
        else if (history.now() >= restStart)
            shrinkHistory();
        else if (!isIdle &&
                 history.silentFor() >= engine::toTime(current->voice.kernel().ringOutSamples()))
            becomeIdle();

        if (!isIdle)
            sumStages();
    }

    void beginChange()
    {
        isChanging = true;
        next = kernelExchange.take();
        const auto oldestHeld = history.oldest();
        if (!next->fullHistory.empty())
            history.resize(next->fullHistory);
        next->hasStarted = true;

        if (history.now() == 0)
        {
            finishFade();
            return;
        }

        if (isIdle)
            resume();
        crossfade.begin(current != nullptr ? &current->voice : nullptr, *next, history, oldestHeld);
    }

    void finishFade()
    {
        if (current != nullptr)
            current->isRetired = true;
        current = std::exchange(next, nullptr);
        current->voice.setFullGain();
        current->hasFadedIn = true;
        restStart = history.now() + current->historyPlan.samplesUntilRest;
        isChanging = false;
    }

    void shrinkHistory()
    {
        restStart = engine::never;
        if (current->restingHistory.size() < history.numPages())
        {
            history.resize(current->restingHistory);
            current->hasRested = true;
            hasNewGarbage = true;
        }
    }

    /** After the tail has ended, nothing is computed and only the input history is updated. */
    void becomeIdle()
    {
        isIdle = true;
        std::fill(tails.begin(), tails.end(), 0.0f);
    }

    void resume()
    {
        isIdle = false;
        if (current != nullptr)
        {
            current->voice.resume(history);
            current->voice.advance(history);
        }
    }

    void sumStages()
    {
        for (size_t output = 0; output < numOutputs; ++output)
        {
            auto* tail = &tails[output * tickSize];
            std::fill_n(tail, tickSize, 0.0f);
            if (current != nullptr)
                current->voice.addStages(output, history.now(), tail);
            if (next != nullptr)
                next->voice.addStages(output, history.now(), tail);
        }
    }

    void render(size_t output, engine::Time start, size_t count, float* samples) const
    {
        alignas(64) float buffer[tickSize + engine::headOverrun];
        const auto* sum = &tails[output * tickSize + static_cast<size_t>(start) % tickSize];
        if (current != nullptr && !isIdle)
            sum = current->voice.addHeads(output, history, start, count, sum, buffer);
        if (next != nullptr)
            sum = next->voice.addHeads(output, history, start, count, sum, buffer);
        std::copy_n(sum, count, samples);
    }

    const engine::VectorOps& ops = engine::vectorOps();
    engine::Crossfade crossfade;
    size_t numInputs, numOutputs;
    engine::InputHistory history;

    /** For each output, the sum of all stages over the present tick. */
    AlignedVector<float> tails;

    engine::KernelChange *current = nullptr, *next = nullptr;
    engine::Time restStart = engine::never;
    bool isIdle = true;
};

Convolver::Convolver(double sampleRate, size_t numInputs, size_t numOutputs)
    : impl(std::make_unique<Impl>(sampleRate, numInputs, numOutputs))
{
}

Convolver::~Convolver() = default;

void Convolver::setKernel(const Kernel& kernel, Fade fade)
{
    impl->setKernel(kernel, fade);
}

void Convolver::collectGarbage()
{
    impl->kernelExchange.collectGarbage();
}

void Convolver::process(const float* const* inputs, float* const* outputs, size_t numSamples)
{
    impl->process(inputs, outputs, numSamples);
}

void Convolver::reset()
{
    impl->reset();
}

bool Convolver::takeGarbageNotice()
{
    return impl->hasNewGarbage.load(std::memory_order_relaxed) &&
           impl->hasNewGarbage.exchange(false);
}

bool Convolver::hasWaitingKernel() const
{
    return impl->kernelExchange.isWaiting();
}

bool Convolver::isSettled() const
{
    return !hasWaitingKernel() && !impl->isChanging;
}
} // namespace tailfit
