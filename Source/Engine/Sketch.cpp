#include "Engine/Sketch.h"

#include "Engine/Sizes.h"

#include <algorithm>
#include <numeric>
#include <span>

namespace tailfit::engine
{
namespace
{
constexpr size_t numWholeSamples = 8192, laterSpacing = 16;

/** How many samples a sketch keeps before the given one. */
size_t numKeptBefore(size_t sample)
{
    return sample <= numWholeSamples
               ? sample
               : numWholeSamples + divideRoundingUp(sample - numWholeSamples, laterSpacing);
}

double innerProduct(std::span<const float> a, std::span<const float> b, size_t first, size_t end)
{
    double sum = 0;
    for (auto n = first; n < std::min({end, a.size(), b.size()}); ++n)
        sum += static_cast<double>(a[n]) * b[n];
    return sum;
}
} // namespace

Sketch::Sketch(const Signal& response, const Routing& routing)
{
    for (const auto& route : routing.routes)
    {
        const auto& samples = response.channels[route.channel];
        auto& kept = paths[{route.input, route.output}];
        kept.resize(numKeptBefore(samples.size()));
        for (size_t k = 0, n = 0; k < kept.size(); ++k, n += n < numWholeSamples ? 1 : laterSpacing)
            kept[k] += route.gain * samples[n];
    }
}

float Sketch::likeness(const Sketch& other, size_t firstSample, size_t endSample) const
{
    const auto first = numKeptBefore(firstSample), end = numKeptBefore(endSample);
    const auto product = [&](const Sketch& a, const Sketch& b)
    {
        double sum = 0;
        for (const auto& [ends, samples] : a.paths)
            if (const auto match = b.paths.find(ends); match != b.paths.end())
                sum += innerProduct(samples, match->second, first, end);
        return sum;
    };

    const auto weaker = std::min(product(*this, *this), product(other, other));
    return weaker > 0 ? static_cast<float>(std::clamp(product(*this, other) / weaker, -0.5, 1.0))
                      : 1;
}
} // namespace tailfit::engine
