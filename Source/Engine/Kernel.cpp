#include "Engine/Kernel.h"

#include "Dsp/Error.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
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

engine::RouteFilter makeRouteFilter(std::span<const float> samples, const Route& route,
                                    size_t segment, const engine::KernelData& kernel)
{
    // With more energy than this, a loud input could overflow a float.
    constexpr double maxEnergy = 1e24;
    const auto energy = square<double>(route.gain) * sumOfSquares(samples);
    if (!(energy < maxEnergy))
        throw Error("the response has samples that are not finite or are far too large");

    engine::RouteFilter filter{segment * kernel.numInputs + route.input, route.output};
    const auto head = samples.first(std::min(samples.size(), engine::tickSize));
    if (std::any_of(head.begin(), head.end(), [](float sample) { return sample != 0; }))
    {
        filter.head.resize(engine::tickSize);
        std::transform(head.begin(), head.end(), filter.head.begin(),
                       [&](float sample) { return route.gain * sample; });
    }
    for (size_t s = 0; s < kernel.stages.size(); ++s)
        filter.stages.emplace_back(samples, route.gain,
                                   kernel.segments.partOf(kernel.stages[s], segment),
                                   *kernel.transforms[s]);
    return filter;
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
                            {response, routing}};
    data.segments = segments;
    data.segments.alignTo(data.stages);
    if (fadeInput == FadeInput::pink)
        data.pinkDecimated.emplace(engine::pinkWeighted(response), routing);
    for (const auto& stage : data.stages)
        data.transforms.push_back(engine::BlockTransform::ofSize(stage.blockSize));
    for (const auto& route : routing.routes)
    {
        const auto& samples = response.channels[route.channel];
        if (segments.count() == 1)
            data.routes.push_back(makeRouteFilter(samples, route, 0, data));
        else
            for (size_t s = 0; s < segments.count(); ++s)
                data.routes.push_back(
                    makeRouteFilter(data.segments.cut(samples, s), route, s, data));
    }
    contents = std::make_shared<const engine::KernelData>(std::move(data));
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
