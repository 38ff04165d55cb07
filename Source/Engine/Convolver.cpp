#include "Engine/Convolver.h"

#include "Dsp/Error.h"
#include "Engine/FlushDenormals.h"
#include "Engine/KernelExchange.h"

#include <algorithm>
#include <utility>

namespace tailfit
{
using engine::tickSize;

class Convolver::Impl
{
public:
    Impl(double rate, size_t inputCount, size_t outputCount)
        : sampleRate(rate), numInputs(inputCount), numOutputs(outputCount), history(numInputs, ops),
          tails(numOutputs * tickSize + engine::headOverrun)
    {
    }

    void setKernel(const Kernel& kernel, Fade fade)
    {
        if (kernel.numInputs() != numInputs || kernel.numOutputs() != numOutputs)
            throw Error("the kernel and the convolver have different numbers of channels");
        kernelExchange.post(kernel, {fade.seconds > 0 ? fade.seconds : 0, fade.law}, ops);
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
    /** The change in fade position for each tick of a fade of this length. */
    double stepFor(double seconds) const
    {
        return 1 / std::max(seconds * sampleRate / tickSize, 1.0);
    }

    template <typename Function>
    void forEachVoice(Function function)
    {
        for (auto* change : {current, next})
            if (change != nullptr)
                function(change->voice);
    }

    void beginTick()
    {
        if (next != nullptr && fadePosition >= 1)
            finishFade();

        if (kernelExchange.isWaiting())
        {
            if (next == nullptr)
                beginChange();
            else
                shortenFade(kernelExchange.waitingFadeSeconds());
        }

        if (next != nullptr && history.now() == catchUpStart)
            next->voice.catchUp(history, fadeStart);
        else if (next == nullptr && history.now() >= restStart)
            shrinkHistory();

        if (next != nullptr && history.now() >= fadeStart)
            advanceFade();
        else if (next == nullptr && !isIdle &&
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
        const auto times = next->voice.catchUpTimes(history.now(), sampleRate,
                                                    next->restorer.plan(history, oldestHeld));
        next->restorer.schedule(history.now(), times.start);
        catchUpStart = times.start;
        fadeStart = times.ready;
        fadePosition = 0;
        fadeStep = stepFor(next->fade.seconds);

        // One tick is added for rounding. A slow fade has nothing to gain from this.
        if (current != nullptr && next->fade.seconds < 1)
            current->voice.stopAt(
                fadeStart + engine::toTime((static_cast<size_t>(1 / fadeStep) + 2) * tickSize),
                next->voice);
    }

    /** Speeds up the fade in progress so that it ends within this time. */
    void shortenFade(double seconds)
    {
        fadeStep = std::max(fadeStep, (1 - fadePosition) * stepFor(seconds));
    }

    void advanceFade()
    {
        fadePosition = std::min(fadePosition + fadeStep, 1.0);
        next->voice.fadeTo(fadePosition, next->incomingCorrelation);
        if (current != nullptr)
            current->voice.fadeTo(1 - fadePosition, next->outgoingCorrelation);
        isNextAudible = true;
    }

    void finishFade()
    {
        if (current != nullptr)
            current->isRetired = true;
        current = std::exchange(next, nullptr);
        current->voice.setFullGain();
        isNextAudible = false;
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
            if (isNextAudible)
                next->voice.addStages(output, history.now(), tail);
        }
    }

    void render(size_t output, engine::Time start, size_t count, float* samples) const
    {
        alignas(64) float buffer[tickSize + engine::headOverrun];
        const auto* sum = &tails[output * tickSize + static_cast<size_t>(start) % tickSize];
        if (current != nullptr && !isIdle)
            sum = current->voice.addHeads(output, history, start, count, sum, buffer);
        if (isNextAudible)
            sum = next->voice.addHeads(output, history, start, count, sum, buffer);
        std::copy_n(sum, count, samples);
    }

    const engine::VectorOps& ops = engine::vectorOps();
    double sampleRate;
    size_t numInputs, numOutputs;
    engine::InputHistory history;

    /** For each output, the sum of all stages over the present tick. */
    AlignedVector<float> tails;

    engine::KernelChange *current = nullptr, *next = nullptr;
    engine::Time catchUpStart = 0, fadeStart = 0, restStart = engine::never;
    double fadePosition = 0, fadeStep = 0;
    bool isNextAudible = false, isIdle = true;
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
