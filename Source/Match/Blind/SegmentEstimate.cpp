#include "Match/Blind/SegmentEstimate.h"

#include "Match/Blind/Regressor.h"

namespace tailfit
{
namespace
{
/** A band is excited if its level varies by this much, and peaks no lower than this against the
    whole. Steady noise varies by up to 10 dB in the lowest band, and by 3 dB above 1 kHz. */
constexpr std::array<float, numMatchBands> minExcitedRangeDb{14, 11, 9, 7, 6, 6, 6};
constexpr float minExcitedPeakDb = -50;
} // namespace

SegmentEstimate estimateSegment(std::span<const float> samples)
{
    const auto features = extractFeatures(samples);
    Regressor::Pass pass;
    const auto& outputs = Regressor::trained().run(features, pass);

    SegmentEstimate estimate{
        {}, outputs.row(drynessOutput).mean(), outputs.row(treatmentOutput).mean()};
    for (size_t b = 0; b < numMatchBands; ++b)
    {
        auto& band = estimate.bands[b];
        const auto column = outputs.col(static_cast<Eigen::Index>(b));
        for (Eigen::Index quantity = 0; quantity < numQuantities; ++quantity)
        {
            const auto unit = quantity == 0 ? 1 : regressorUnitDb;
            const auto logError = std::clamp(column[firstErrorOutput + quantity], -4.0f, 0.0f);
            band.values[static_cast<size_t>(quantity)] = {unit * column[quantity],
                                                          unit * std::exp(logError)};
        }

        const auto& levels = features.levels[b];
        band.rangeDb = levels.peakDb - levels.floorDb;
        band.isExcited = band.rangeDb > minExcitedRangeDb[b] && levels.peakDb > minExcitedPeakDb;
    }
    return estimate;
}
} // namespace tailfit
