#include "Engine/Voice.h"

#include "Dsp/Maths.h"

namespace tailfit::engine
{
namespace
{
/** See Sketch::likeness(). */
class FadeGain
{
public:
    explicit FadeGain(double presence)
    {
        const auto angle = static_cast<float>(pi / 2 * presence);
        own = std::sin(angle);
        overlap = 2 * own * std::cos(angle);
    }

    float at(float likeness) const { return own / std::sqrt(1 + likeness * overlap); }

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
        Stage::Spectra inputs(data->numInputs);
        for (const auto& route : data->routes)
            if (route.stages[s].depth > 0)
                inputs[route.input] = spectraFor(route.input, s, previous);

        // The block being heard, with no sums carried into it, and perhaps the next.
        catchUpCost += 3 * stages.emplace_back(*data, s, std::move(inputs), ops).blockNanoseconds();
    }
}

std::shared_ptr<SpectrumHistory> Voice::spectraFor(size_t input, size_t stage,
                                                   const Voice* previous)
{
    const auto blockSize = data->stages[stage].blockSize;
    size_t numWindows = 0;
    for (const auto& plan : data->stages)
        if (plan.blockSize == blockSize)
            numWindows = plan.numWindows();

    const auto isSuitable = [&](const auto& history)
    { return history->suits(input, blockSize, numWindows); };

    if (const auto own = std::ranges::find_if(spectra, isSuitable); own != spectra.end())
        return *own;
    if (previous != nullptr)
        if (const auto shared = std::ranges::find_if(previous->spectra, isSuitable);
            shared != previous->spectra.end())
            return spectra.emplace_back(*shared);

    // All of these spectra are needed for the first block, which may have only half the time.
    catchUpCost += 2 * cost::transform(blockSize) * static_cast<double>(blockSize * numWindows);
    return spectra.emplace_back(
        std::make_shared<SpectrumHistory>(input, data->transforms[stage], numWindows));
}

std::vector<float> Voice::likenessTo(const KernelData& other) const
{
    std::vector<float> likeness{data->sketch.likeness(other.sketch, 0, tickSize)};
    for (const auto& plan : data->stages)
        likeness.push_back(
            data->sketch.likeness(other.sketch, plan.firstSample(), plan.endSample()));
    return likeness;
}

void Voice::start(const InputHistory& history, Time firstHeard)
{
    for (auto& stage : stages)
        stage.start(history.now(), firstHeard);
}

void Voice::advance(const InputHistory& history)
{
    for (auto& stage : stages)
        stage.advance(history);
}

void Voice::forgetInput()
{
    for (auto& history : spectra)
        history->clear();
}

void Voice::fadeTo(double presence, std::span<const float> likeness)
{
    const FadeGain gain(presence);
    for (size_t part = 0; part < gains.size(); ++part)
    {
        const auto start = endGains[part];
        endGains[part] = gain.at(likeness.empty() ? 1 : likeness[part]);
        gains[part] = {start, (endGains[part] - start) / tickSize};
    }
}

void Voice::playAlone()
{
    std::ranges::fill(gains, Ramp{});
    std::ranges::fill(endGains, 1.0f);
}

void Voice::addStages(size_t output, Time start, float* tick) const
{
    for (size_t s = 0; s < stages.size(); ++s)
        if (const auto* samples = stages[s].tick(output, start))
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
