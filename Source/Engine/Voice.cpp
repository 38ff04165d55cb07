#include "Engine/Voice.h"

#include "Dsp/Maths.h"

namespace tailfit::engine
{
namespace
{
/** The fraction of real time, by the cost model, that a new voice spends on catching up with past
    input. It is the least that keeps the delay within the time below, and no more than the most.
    Chosen with the benchmark of a dragged control. */
constexpr double leastCatchUpLoad = 0.028, mostCatchUpLoad = 0.2, longestCatchUpSeconds = 0.018;

/** The constant-power crossfade gain that DecimatedResponse::correlation() derives. */
class FadeGain
{
public:
    explicit FadeGain(double fadePosition)
    {
        const auto angle = static_cast<float>(pi / 2 * fadePosition);
        own = std::sin(angle);
        overlap = 2 * own * std::cos(angle);
    }

    float at(float correlation) const { return own / std::sqrt(1 + correlation * overlap); }

private:
    float own, overlap;
};
} // namespace

Voice::Voice(std::shared_ptr<const KernelData> kernelToPlay, const Voice* previous,
             const VectorOps& opsToUse)
    : ops(opsToUse), data(std::move(kernelToPlay)), gains(data->stages.size() + 1),
      endGains(gains.size())
{
    stages.reserve(data->stages.size());
    for (size_t s = 0; s < data->stages.size(); ++s)
    {
        if (previous != nullptr && data->sharesStage(*previous->data, s))
        {
            const auto& shared = stages.emplace_back(previous->stages[s])->inputSpectra();
            spectra.insert(spectra.end(), shared.begin(), shared.end());
            continue;
        }

        Stage::Spectra inputs(data->numSegmentInputs());
        for (const auto& route : data->routes)
            if (route.stages[s]->depth > 0)
                inputs[route.input] = spectraFor(route.input, s, previous);

        stages.push_back(std::make_shared<Stage>(*data, s, std::move(inputs), ops));
        catchUpNanoseconds += newStages.emplace_back(stages.back().get())->firstBlockNanoseconds();
    }
}

std::shared_ptr<FrequencyDelayLine> Voice::spectraFor(size_t input, size_t stage,
                                                      const Voice* previous)
{
    const auto blockSize = data->stages[stage].blockSize;
    size_t numWindows = 0;
    for (const auto& plan : data->stages)
        if (const auto part = data->segments.partOf(plan, input / data->numInputs);
            part.blockSize == blockSize && part.numPartitions > 0)
            numWindows = part.numWindows();

    const auto isSuitable = [&](const auto& history)
    { return history->canServe(input, blockSize, numWindows); };

    if (const auto own = std::ranges::find_if(spectra, isSuitable); own != spectra.end())
        return *own;
    if (previous != nullptr)
        if (const auto shared = std::ranges::find_if(previous->spectra, isSuitable);
            shared != previous->spectra.end())
            return spectra.emplace_back(*shared);

    ++numNewSpectra;
    catchUpNanoseconds += (cost::transform(blockSize) + cost::coldProduct) *
                          static_cast<double>(blockSize * numWindows);
    return spectra.emplace_back(
        std::make_shared<FrequencyDelayLine>(input, data->transforms[stage], numWindows));
}

std::vector<float> Voice::correlationWith(const KernelData& other) const
{
    const auto isPink = data->pinkDecimated && other.pinkDecimated;
    const auto& own = isPink ? *data->pinkDecimated : *data->decimated;
    const auto& theirs = isPink ? *other.pinkDecimated : *other.decimated;

    std::vector<float> correlation{own.correlation(theirs, 0, tickSize)};
    for (size_t s = 0; s < data->stages.size(); ++s)
    {
        const auto& plan = data->stages[s];
        correlation.push_back(data->sharesStage(other, s)
                                  ? 1
                                  : own.correlation(theirs, plan.firstSample(), plan.endSample()));
    }
    return correlation;
}

Voice::CatchUpTimes Voice::catchUpTimes(Time now, double sampleRate,
                                        double earlierNanoseconds) const
{
    const auto load =
        std::clamp(1e-9 * (earlierNanoseconds + catchUpNanoseconds) / longestCatchUpSeconds,
                   leastCatchUpLoad, mostCatchUpLoad);
    const auto samplesFor = [&](double nanoseconds)
    { return 1e-9 * nanoseconds / load * sampleRate; };
    const auto ticksPast = [](double numSamples)
    { return toTime((static_cast<size_t>(numSamples) / tickSize + 1) * tickSize); };

    const auto start =
        earlierNanoseconds > 0 ? now + ticksPast(samplesFor(earlierNanoseconds)) : now;
    const auto numSamples = samplesFor(catchUpNanoseconds);
    const auto ready = start + ticksPast(numSamples);
    if (newStages.empty())
        return {start, ready};

    // Waiting for a large block to end is better than computing two in the time for one.
    const auto size = toTime(newStages.back()->blockSize());
    const auto wait = (size - ready % size) % size;
    return {start, static_cast<double>(wait) < Stage::secondBlockShare * numSamples ? ready + wait
                                                                                    : ready};
}

void Voice::resume(const InputHistory& history)
{
    for (const auto& stage : stages)
        stage->start(history.now(), history.now());
}

void Voice::catchUp(const InputHistory& history, Time outputStart)
{
    for (auto* stage : newStages)
        stage->start(history.now(), outputStart);
}

void Voice::stopAt(Time outputEnd, const Voice& next)
{
    for (const auto& stage : stages)
        if (std::ranges::find(next.stages, stage) == next.stages.end())
            stage->stopAt(outputEnd);
}

void Voice::advance(const InputHistory& history)
{
    for (const auto& stage : stages)
        stage->advance(history);
}

void Voice::clearSpectra()
{
    for (auto& history : spectra)
        history->clear();
}

void Voice::fadeTo(double fadePosition, std::span<const float> correlation)
{
    const FadeGain gain(fadePosition);
    for (size_t part = 0; part < gains.size(); ++part)
    {
        const auto start = endGains[part];
        endGains[part] = gain.at(correlation.empty() ? 1 : correlation[part]);
        gains[part] = {start, (endGains[part] - start) / tickSize};
    }
}

void Voice::setFullGain()
{
    std::ranges::fill(gains, GainRamp{});
    std::ranges::fill(endGains, 1.0f);
}

void Voice::addStages(size_t output, Time start, float* tick) const
{
    for (size_t s = 0; s < stages.size(); ++s)
        if (const auto* samples = stages[s]->tick(output, start))
            ops.addTick(samples, gains[s + 1], tick);
}

const float* Voice::addHeads(size_t output, const InputHistory& history, Time start, size_t count,
                             const float* sum, float* buffer) const
{
    for (const auto& route : data->routes)
        if (route.output == output && !route.head.empty())
        {
            ops.addHead(route.head.data(), history.samplesFrom(route.input, start), gains.front(),
                        static_cast<size_t>(start) % tickSize, sum, buffer, count);
            sum = buffer;
        }
    return sum;
}
} // namespace tailfit::engine
