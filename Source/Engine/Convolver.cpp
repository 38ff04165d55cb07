#include "Engine/Convolver.h"

#include "Dsp/Error.h"
#include "Engine/FlushDenormals.h"
#include "Engine/Handover.h"

#include <algorithm>
#include <utility>

namespace tailfit
{
using engine::tickSize;

class Convolver::Parts
{
public:
    Parts(double rate, size_t inputCount, size_t outputCount)
        : sampleRate(rate), numInputs(inputCount), numOutputs(outputCount), history(numInputs, ops),
          tails(numOutputs * tickSize + engine::headOverrun)
    {
    }

    void setKernel(const Kernel& kernel, Fade fade)
    {
        if (kernel.numInputs() != numInputs || kernel.numOutputs() != numOutputs)
            throw Error("the kernel and the convolver have different numbers of channels");
        handover.post(kernel, {fade.seconds > 0 ? fade.seconds : 0, fade.law}, ops);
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
            if (isAsleep && current != nullptr && history.silentFor() <= 0)
                wake();

            for (size_t output = 0; output < numOutputs; ++output)
                render(output, start, count, outputs[output] + done);
            if (!isAsleep)
                forEachVoice([this](engine::Voice& voice) { voice.advance(history); });
            done += count;
        }
    }

    void reset()
    {
        if (next != nullptr)
            finishFade();
        if (current != nullptr)
            current->voice.forgetInput();
        history.clear();
        fallAsleep();
    }

    engine::Handover handover;
    std::atomic<bool> isChanging = false;

private:
    /** A new voice catches up with past input at this share of real time, by the cost model. */
    static constexpr double catchUpLoad = 0.06;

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

        if (handover.isWaiting())
        {
            if (next == nullptr)
                beginChange();
            else
                hurryFade(handover.waitingFadeSeconds());
        }

        if (next != nullptr && history.now() >= fadeStart)
            advanceFade();
        else if (next == nullptr && !isAsleep &&
                 history.silentFor() >= engine::toTime(current->voice.kernel().reach()))
            fallAsleep();

        if (!isAsleep)
            sumStages();
    }

    void beginChange()
    {
        isChanging = true;
        next = handover.take();
        if (!next->longerHistory.empty())
            history.grow(next->longerHistory);
        next->arePagesSpent = true;

        if (history.now() == 0)
        {
            finishFade();
            return;
        }

        if (isAsleep)
            wake();
        const auto seconds = 1e-9 * next->voice.catchUpNanoseconds() / catchUpLoad;
        const auto numTicks = static_cast<size_t>(seconds * sampleRate / tickSize) + 1;
        fadeStart = history.now() + engine::toTime(numTicks * tickSize);
        fadePosition = 0;
        fadeStep = stepFor(next->fade.seconds);
        next->voice.start(history, fadeStart);
    }

    void hurryFade(double seconds)
    {
        fadeStep = std::max(fadeStep, (1 - fadePosition) * stepFor(seconds));
    }

    void advanceFade()
    {
        fadePosition = std::min(fadePosition + fadeStep, 1.0);
        next->voice.fadeTo(fadePosition, next->likenessIn);
        if (current != nullptr)
            current->voice.fadeTo(1 - fadePosition, next->likenessOut);
        isNextHeard = true;
    }

    void finishFade()
    {
        if (current != nullptr)
            current->isRetired = true;
        current = std::exchange(next, nullptr);
        current->voice.playAlone();
        isNextHeard = false;
        isChanging = false;
    }

    /** Once the tail has ended, only the input's history is kept up. */
    void fallAsleep()
    {
        isAsleep = true;
        std::fill(tails.begin(), tails.end(), 0.0f);
    }

    void wake()
    {
        isAsleep = false;
        if (current != nullptr)
        {
            current->voice.start(history, history.now());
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
            if (isNextHeard)
                next->voice.addStages(output, history.now(), tail);
        }
    }

    void render(size_t output, engine::Time start, size_t count, float* samples) const
    {
        alignas(64) float buffer[tickSize + engine::headOverrun];
        const auto* sum = &tails[output * tickSize + static_cast<size_t>(start) % tickSize];
        if (current != nullptr && !isAsleep)
            sum = current->voice.addHeads(output, history, start, count, sum, buffer);
        if (isNextHeard)
            sum = next->voice.addHeads(output, history, start, count, sum, buffer);
        std::copy_n(sum, count, samples);
    }

    const engine::VectorOps& ops = engine::vectorOps();
    double sampleRate;
    size_t numInputs, numOutputs;
    engine::InputHistory history;

    /** For each output, the sum of all stages over the present tick. */
    AlignedVector<float> tails;

    engine::Change *current = nullptr, *next = nullptr;
    engine::Time fadeStart = 0;
    double fadePosition = 0, fadeStep = 0;
    bool isNextHeard = false, isAsleep = true;
};

Convolver::Convolver(double sampleRate, size_t numInputs, size_t numOutputs)
    : parts(std::make_unique<Parts>(sampleRate, numInputs, numOutputs))
{
}

Convolver::~Convolver() = default;

void Convolver::setKernel(const Kernel& kernel, Fade fade)
{
    parts->setKernel(kernel, fade);
}

void Convolver::collectGarbage()
{
    parts->handover.collectGarbage();
}

void Convolver::process(const float* const* inputs, float* const* outputs, size_t numSamples)
{
    parts->process(inputs, outputs, numSamples);
}

void Convolver::reset()
{
    parts->reset();
}

bool Convolver::hasWaitingKernel() const
{
    return parts->handover.isWaiting();
}

bool Convolver::isSettled() const
{
    return !hasWaitingKernel() && !parts->isChanging;
}
} // namespace tailfit
