#include "Analysis/Butterworth.h"

#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
/** The highest band edge, as a fraction of the sample rate. */
constexpr double maxBandEdgeOverRate = 0.495;
} // namespace

std::array<std::complex<double>, numFilterSections> bandPassPoles(double low, double high)
{
    std::array<std::complex<double>, numFilterSections> poles;
    for (size_t k = 0; k < numFilterSections; k += 2)
    {
        const auto angle = pi / 2 + pi * static_cast<double>(k + 1) / (2 * numFilterSections);
        const auto middle = std::polar((high - low) / 2, angle);
        const auto spread = std::sqrt(middle * middle - low * high);
        poles[k] = middle + spread;
        poles[k + 1] = middle - spread;
    }
    return poles;
}

ResonatorCascades butterworthFilters(std::span<const FilterBand> bands, double sampleRate)
{
    ResonatorCascades filters;
    filters.numUsedLanes = bands.size();
    for (size_t lane = 0; lane < bands.size(); ++lane)
    {
        const auto normalisedHigh = std::min(bands[lane].highHz / sampleRate, maxBandEdgeOverRate);
        const auto normalisedLow = std::min(bands[lane].lowHz / sampleRate, 0.99 * normalisedHigh);
        const auto low = std::tan(pi * normalisedLow), high = std::tan(pi * normalisedHigh);
        const auto poles = bandPassPoles(low, high);
        filters.gain[lane] = 1;
        for (size_t s = 0; s < numFilterSections; ++s)
        {
            const auto z = (1.0 + poles[s]) / (1.0 - poles[s]);
            filters.sections[s].a1[lane] = 2 * z.real();
            filters.sections[s].a2[lane] = -std::norm(z);
            filters.gain[lane] *= (high - low) / std::norm(1.0 - poles[s]);
        }
    }
    return filters;
}
} // namespace tailfit
