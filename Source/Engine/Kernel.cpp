#include "Engine/Kernel.h"

#include "Dsp/Error.h"
#include "Dsp/Maths.h"
#include "Dsp/VectorLoops.h"
#include "Engine/FlushDenormals.h"
#include "Engine/KernelData.h"
#include "Engine/PinkWeighting.h"

namespace tailfit
{
namespace
{
void checkRoutes(const Signal& response, const Routing& routing)
{
    for (const auto& route : routing.routes)
    {
        if (route.input >= routing.numInputs || route.output >= routing.numOutputs ||
            route.channel >= response.numChannels())
            throw Error("a route names a channel that does not exist");
        if (response.channels[route.channel].size() != response.numSamples())
            throw Error("the response's channels differ in length");
    }
}

/** The start of a response counts as silent while it has less than this share of the energy, 140 dB
    down. A filter that was applied by FFT leaves such rounding errors before the onset. */
constexpr double negligibleEnergyShare = 1e-14;

size_t firstSoundOf(std::span<const float> samples, double energy)
{
    size_t first = 0;
    for (auto left = negligibleEnergyShare * energy; first < samples.size(); ++first)
        if (left -= square<double>(samples[first]); left < 0)
            break;
    return first;
}

engine::RouteFilter makeRouteFilter(std::span<const float> samples, const Route& route,
                                    size_t segment, const engine::KernelData& kernel,
                                    size_t numStages)
{
    // With more energy than this, a loud input could overflow a float.
    constexpr double maxEnergy = 1e24;
    const auto energy = vectorLoops().sumOfSquares(samples.data(), samples.size());
    if (!(square<double>(route.gain) * energy < maxEnergy))
        throw Error("the response has samples that are not finite or are far too large");

    engine::RouteFilter filter{segment * kernel.numInputs + route.input, route.output};
    const auto firstSound = firstSoundOf(samples, energy);
    if (const auto head = samples.first(std::min(samples.size(), engine::tickSize));
        firstSound < head.size())
    {
        filter.head.resize(engine::tickSize);
        std::transform(head.begin(), head.end(), filter.head.begin(),
                       [&](float sample) { return route.gain * sample; });
    }
    for (size_t s = 0; s < numStages; ++s)
        filter.stages.push_back(std::make_shared<const engine::Partitions>(
            samples, firstSound, route.gain, kernel.segments.partOf(kernel.stages[s], segment),
            *kernel.transforms[s]));
    return filter;
}

std::vector<engine::RouteFilter> makeRouteFilters(const Signal& response, const Routing& routing,
                                                  const engine::KernelData& kernel,
                                                  size_t numStages)
{
    std::vector<engine::RouteFilter> filters;
    for (const auto& route : routing.routes)
    {
        const auto& samples = response.channels[route.channel];
        if (kernel.segments.count() == 1)
            filters.push_back(makeRouteFilter(samples, route, 0, kernel, numStages));
        else
            for (size_t s = 0; s < kernel.segments.count(); ++s)
                filters.push_back(
                    makeRouteFilter(kernel.segments.cut(samples, s), route, s, kernel, numStages));
    }
    return filters;
}

/** A stage may play the fade-out of a segment past its own end. */
size_t samplesReadBy(const engine::StagePlan& stage, const engine::KernelData& kernel)
{
    return std::min(stage.endSample() + kernel.segments.fadeSamples, kernel.numSamples);
}
} // namespace

Kernel::Kernel(const Signal& response, const Routing& routing, double sharedSeconds,
               FadeInput fadeInput, const Segments& segments)
{
    checkRoutes(response, routing);
    const FlushDenormals flushDenormals;

    engine::KernelData data{routing.numInputs,
                            routing.numOutputs,
                            response.numSamples(),
                            engine::planPartitions(response.numSamples(), routing,
                                                   toSamples(sharedSeconds, response.sampleRate)),
                            {},
                            {},
                            std::make_shared<const engine::DecimatedResponse>(response, routing)};
    data.segments = segments;
    data.segments.alignTo(data.stages);
    if (fadeInput == FadeInput::pink)
        data.pinkDecimated = std::make_shared<const engine::DecimatedResponse>(
            engine::pinkWeighted(response), routing);
    for (const auto& stage : data.stages)
        data.transforms.push_back(engine::BlockTransform::ofSize(stage.blockSize));
    data.routes = makeRouteFilters(response, routing, data, data.stages.size());
    contents = std::make_shared<const engine::KernelData>(std::move(data));
}

size_t Kernel::samplesToReplace(size_t numChanged) const
{
    for (const auto& stage : contents->stages)
        if (stage.endSample() >= numChanged)
            return samplesReadBy(stage, *contents);
    return contents->numSamples;
}

Kernel Kernel::withStart(const Signal& start, const Routing& routing) const
{
    checkRoutes(start, routing);
    if (routing.routes.size() * contents->segments.count() != contents->routes.size())
        throw Error("the start of a response has other routes than the rest");
    const FlushDenormals flushDenormals;

    auto data = *contents;
    const auto isReplaced = [&](const auto& stage)
    { return samplesReadBy(stage, data) <= start.numSamples(); };
    const auto numReplaced = std::ranges::count_if(data.stages, isReplaced);
    data.routes = makeRouteFilters(start, routing, data, static_cast<size_t>(numReplaced));
    for (size_t r = 0; r < data.routes.size(); ++r)
    {
        const auto& kept = contents->routes[r].stages;
        auto& stages = data.routes[r].stages;
        stages.insert(stages.end(), kept.begin() + numReplaced, kept.end());
    }

    data.decimated = std::make_shared<const engine::DecimatedResponse>(
        data.decimated->withStart(start, routing));
    auto result = *this;
    result.contents = std::make_shared<const engine::KernelData>(std::move(data));
    return result;
}

size_t Kernel::numInputs() const
{
    return contents->numInputs;
}

size_t Kernel::numOutputs() const
{
    return contents->numOutputs;
}

size_t Kernel::numSamples() const
{
    return contents->numSamples;
}
} // namespace tailfit
