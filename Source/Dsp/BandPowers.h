#pragma once

#include "Dsp/Bands.h"
#include "Dsp/Maths.h"

#include <span>
#include <vector>

namespace tailfit
{
/** Where the bands of Bands.h are taken not to overlap, each starts here. */
inline double bandEdgeHz(size_t band)
{
    if (band == 0)
        return 0;
    return std::sqrt(bandCentreHz(band) * std::max(bandCentreHz(band - 1), bandCentreHz(1) / 4));
}

inline double bandWidthHz(size_t band)
{
    return bandEdgeHz(band + 1) - bandEdgeHz(band);
}

/** Sums the powers of a spectrum's bins between the bands' edges. A bin on an edge is shared. */
inline std::vector<double> sumInBands(std::span<const float> bins, double binHz, size_t numBands)
{
    std::vector<double> sums(numBands);
    double low = 0.5;
    for (size_t band = 0; band < numBands; ++band)
    {
        const auto high =
            std::min(bandEdgeHz(band + 1) / binHz + 0.5, static_cast<double>(bins.size()));
        for (auto k = static_cast<size_t>(low); static_cast<double>(k) < high; ++k)
        {
            const auto start = static_cast<double>(k);
            sums[band] += bins[k] * (std::min(start + 1, high) - std::max(start, low));
        }
        low = high;
    }
    return sums;
}

/** Calls visit(bin, band, share) for each bin. It lies that share of the way from the band's centre
    to the next. */
template <typename Visit>
void forEachBinInBands(size_t numBins, double binHz, Visit visit)
{
    size_t bin = 0;
    for (size_t band = 0; bin < numBins; ++band)
    {
        const auto lowHz = bandCentreHz(band), highHz = bandCentreHz(band + 1);
        for (; bin < numBins && binHz * static_cast<double>(bin) < highHz; ++bin)
            visit(bin, band, (binHz * static_cast<double>(bin) - lowHz) / (highHz - lowHz));
    }
}
} // namespace tailfit
