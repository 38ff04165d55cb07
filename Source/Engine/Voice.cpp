#include "Engine/Voice.h"

#include "Dsp/Maths.h"

namespace tailfit::engine
{
namespace
{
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
    : ops(opsToUse), data(std::move(kernelToPlay)), gains(data->stages.size() + 1, {0, 0}),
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

        double nanoseconds = 0;
        Stage::Spectra inputs(data->numSegmentInputs());
        for (const auto& route : data->routes)
            if (route.stages[s]->depth > 0)
                inputs[route.input] = spectraFor(route.input, s, previous, nanoseconds);

        auto& stage =
            *stages.emplace_back(std::make_shared<Stage>(*data, s, std::move(inputs), ops));
        newStages.push_back({&stage, nanoseconds + stage.firstBlockNanoseconds()});
    }
}

std::shared_ptr<FrequencyDelayLine> Voice::spectraFor(size_t input, size_t stage,
                                                      const Voice* previous, double& nanoseconds)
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
    nanoseconds += (cost::transform(blockSize) + cost::coldProduct) *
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

Voice::CatchUpWork Voice::catchUpWork(Section section) const
{
    CatchUpWork work;
    for (const auto& [stage, nanoseconds] : newStages)
        if (section.contains(stage->firstSample()))
            work = {work.nanoseconds + nanoseconds, stage->blockSize()};
    return work;
}

void Voice::resume(const InputHistory& history)
{
    for (const auto& stage : stages)
        stage->start(history.now(), history.now());
}

void Voice::catchUp(Section section, const InputHistory& history, Time outputStart)
{
    for (const auto& added : newStages)
        if (section.contains(added.stage->firstSample()))
            added.stage->start(history.now(), outputStart);
}

void Voice::stopAt(Section section, Time outputEnd, const Voice& next)
{
    for (const auto& stage : stages)
        if (section.contains(stage->firstSample()) &&
            std::ranges::find(next.stages, stage) == next.stages.end())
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

void Voice::fadeTo(Section section, double fadePosition, std::span<const float> correlation)
{
    const FadeGain gain(fadePosition);
    for (size_t part = 0; part < gains.size(); ++part)
    {
        if (!section.contains(part == 0 ? 0 : stages[part - 1]->firstSample()))
            continue;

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
        if (const auto* samples = stages[s]->tick(output, start);
            samples != nullptr && !gains[s + 1].isSilent())
            ops.addTick(samples, gains[s + 1], tick);
}

const float* Voice::addHeads(size_t output, const InputHistory& history, Time start, size_t count,
                             const float* sum, float* buffer) const
{
    if (gains.front().isSilent())
        return sum;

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
