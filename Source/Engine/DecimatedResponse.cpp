#include "Engine/DecimatedResponse.h"

#include "Dsp/Statistics.h"
#include "Engine/Sizes.h"

#include <algorithm>
#include <span>

namespace tailfit::engine
{
namespace
{
/** The first samples are all kept, because a few reflections hold most of their energy. After them
    one in laterSpacing is kept. A wider spacing saves memory and time, but makes the correlation of
    two responses less certain. */
constexpr size_t numUndecimatedSamples = 8192, laterSpacing = 16;

/** Limits the gain in the middle of a fade to 3 dB over equal power. */
constexpr double lowestCorrelation = -0.5;

/** The number of samples that are kept before the given one. */
size_t numKeptBefore(size_t sample)
{
    return sample <= numUndecimatedSamples
               ? sample
               : numUndecimatedSamples +
                     divideRoundingUp(sample - numUndecimatedSamples, laterSpacing);
}

/** The samples from first up to end, as far as there are any. */
std::span<const float> samplesBetween(std::span<const float> samples, size_t first, size_t end)
{
    end = std::min(end, samples.size());
    return samples.first(end).subspan(std::min(first, end));
}
} // namespace

DecimatedResponse::DecimatedResponse(const Signal& response, const Routing& routing)
{
    for (const auto& route : routing.routes)
    {
        const auto& samples = response.channels[route.channel];
        auto& kept = paths[{route.input, route.output}];
        kept.resize(numKeptBefore(samples.size()));
        for (size_t k = 0, n = 0; k < kept.size();
             ++k, n += n < numUndecimatedSamples ? 1 : laterSpacing)
            kept[k] += route.gain * samples[n];
    }
}

DecimatedResponse DecimatedResponse::withStart(const Signal& start, const Routing& routing) const
{
    DecimatedResponse result(start, routing);
    for (auto& [ends, kept] : result.paths)
    {
        const auto rest = samplesBetween(paths.at(ends), kept.size(), SIZE_MAX);
        kept.insert(kept.end(), rest.begin(), rest.end());
    }
    return result;
}

float DecimatedResponse::correlation(const DecimatedResponse& other, size_t firstSample,
                                     size_t endSample) const
{
    const auto first = numKeptBefore(firstSample), end = numKeptBefore(endSample);
    const auto product = [&](const DecimatedResponse& a, const DecimatedResponse& b)
    {
        double sum = 0;
        for (const auto& [ends, samples] : a.paths)
            if (const auto match = b.paths.find(ends); match != b.paths.end())
                sum += innerProduct(samplesBetween(samples, first, end),
                                    samplesBetween(match->second, first, end));
        return sum;
    };

    const auto weaker = std::min(product(*this, *this), product(other, other));
    return weaker > 0 ? static_cast<float>(
                            std::clamp(product(*this, other) / weaker, lowestCorrelation, 1.0))
                      : 1;
}
} // namespace tailfit::engine
