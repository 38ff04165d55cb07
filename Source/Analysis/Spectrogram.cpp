#include "Analysis/Spectrogram.h"

#include "Analysis/BandFilters.h"
#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
/** A sixth of an octave, but never so narrow that its ringing would fill the picture. */
FilterBand spectrogramBand(double hz, double seconds, double sampleRate)
{
    const auto width = std::max({0.116 * hz, 20.0, 15 / seconds});
    const auto low = std::sqrt(hz * hz + width * width / 4) - width / 2;
    return {low, std::min(low + width, std::max(0.495 * sampleRate, 1.01 * low))};
}

/** The mean over a column, taken later by the filter's delay and over its time resolution. */
void fillSpectrogramRow(const BlockEnergies& blocks, FilterBand band, double sampleRate,
                        std::span<float> row)
{
    const auto blocksPerSecond = 1 / blocks.stepSeconds;
    const auto delay = toSamples(band.delaySeconds(), blocksPerSecond);
    const auto reach = toSamples(0.3 / band.widthHz(), blocksPerSecond);
    const auto scale = sampleRate / (2 * band.widthHz()) * blocksPerSecond;
    for (size_t column = 0; column < row.size(); ++column)
    {
        const auto from = column + delay - reach;
        const auto to = std::min(blocks.energies.size(), column + delay + reach + 1);
        auto sum = 0.0;
        for (auto n = from; n < to; ++n)
            sum += blocks.energies[n];
        const auto db = powerToDb(scale * sum / static_cast<double>(2 * reach + 1));
        row[column] = std::max(Spectrogram::silenceDb, static_cast<float>(db));
    }
}
} // namespace

double Spectrogram::rowHz(size_t row) const
{
    const auto position = (static_cast<double>(row) + 0.5) / static_cast<double>(grid.numRows);
    return grid.lowestHz * std::pow(grid.highestHz / grid.lowestHz, position);
}

Spectrogram computeSpectrogram(std::span<const float> samples, double sampleRate,
                               const SpectrogramGrid& grid)
{
    Spectrogram result{grid, std::vector(grid.numRows * grid.numColumns, Spectrogram::silenceDb)};
    auto& seconds = result.grid.seconds;
    if (seconds <= 0)
        seconds = static_cast<double>(samples.size()) / sampleRate;
    if (samples.empty() || result.levelsDb.empty())
        return result;

    std::vector<FilterBand> bands;
    for (size_t row = 0; row < grid.numRows && result.rowHz(row) < sampleRate / 2; ++row)
        bands.push_back(spectrogramBand(result.rowHz(row), seconds, sampleRate));
    if (bands.empty())
        return result;

    // The filters run on past the last column, by their delay.
    std::vector<float> padded(toSamples(seconds + 2 * bands.front().delaySeconds(), sampleRate));
    std::copy_n(samples.begin(), std::min(samples.size(), padded.size()), padded.begin());
    const auto rows =
        bandEnergies(padded, sampleRate, 0, bands, seconds / static_cast<double>(grid.numColumns));

    for (size_t row = 0; row < rows.size(); ++row)
        fillSpectrogramRow(
            rows[row], bands[row], sampleRate,
            std::span(result.levelsDb).subspan(row * grid.numColumns, grid.numColumns));
    result.peakDb = *std::max_element(result.levelsDb.begin(), result.levelsDb.end());
    return result;
}
} // namespace tailfit
