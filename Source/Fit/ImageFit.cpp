#include "Fit/ImageFit.h"

#include "Analysis/EchoDensity.h"
#include "Dsp/Maths.h"
#include "Model/Response.h"

namespace tailfit
{
namespace
{
constexpr double densityStepSeconds = 0.005;

/** The window that holds the direct sound gives no information on the images. */
constexpr double firstDensitySeconds = 0.015;

/** Pulses arriving at this rate a second have a normalised echo density of one half. */
constexpr double halfDensityRate = 3000;

/** The echo density, against that of Gaussian noise, at which a response counts as mixed. */
constexpr double mixedDensity = 0.95;
} // namespace

EarlyModel fitImages(const Signal& response, const std::vector<bool>& isDead)
{
    EchoDensity mean{densityStepSeconds, {}};
    double count = 0;
    for (size_t c = 0; c < response.numChannels() && count < 2; ++c)
    {
        if (isDead[c])
            continue;

        const auto own = echoDensity(response.channels[c], response.sampleRate,
                                     toSamples(leadSeconds, response.sampleRate),
                                     longestMixingSeconds, densityStepSeconds);
        mean.values.resize(own.values.size());
        count += 1;
        for (size_t i = 0; i < own.values.size(); ++i)
            mean.values[i] += (own.values[i] - mean.values[i]) / count;
    }

    EarlyModel early;
    const auto first = static_cast<size_t>(firstDensitySeconds / densityStepSeconds);
    std::fill_n(mean.values.begin(), std::min(first, mean.values.size()), 0.0);
    early.mixingSeconds =
        mean.mixingSeconds(mixedDensity)
            .value_or(std::max(densityStepSeconds * static_cast<double>(mean.values.size()),
                               firstDensitySeconds));

    // Pulses at a rate r have a density of about r / (r + halfDensityRate).
    double logSum = 0;
    count = 0;
    for (auto i = first; i < mean.values.size(); ++i)
    {
        const auto seconds = densityStepSeconds * static_cast<double>(i);
        if (seconds > early.mixingSeconds)
            break;

        const auto density = std::clamp(mean.values[i], 0.05, 0.95);
        logSum += std::log(halfDensityRate * density / (1 - density) /
                           square(seconds + early.flightSeconds));
        count += 1;
    }
    if (count > 0)
        early.imageRate = std::exp(logSum / count);
    return early;
}
} // namespace tailfit
