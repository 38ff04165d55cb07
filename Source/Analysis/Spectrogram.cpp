#include "Analysis/Spectrogram.h"

#include "Analysis/BandFilters.h"
#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
/** The width of a sixth-octave band over its centre frequency. */
constexpr double sixthOctaveRelativeWidth = 0.116;

/** No row's filter is narrower than this. */
constexpr double minRowWidthHz = 20.0;

/** The smallest product of a row's bandwidth and the duration of the plot. A lower one resolves the
    bass better in frequency, but smears it over more of the plot. */
constexpr double minRowTimeBandwidth = 15;

/** The half-width of a row's smoothing window times its bandwidth. A wider window hides the speckle
    of noise, but blurs echoes. */
constexpr double rowSmoothingTimeBandwidth = 0.3;

/** Returns a sixth-octave band, widened where its ringing would be long compared with the plot. */
FilterBand spectrogramBand(double hz, double seconds, double sampleRate)
{
    const auto width =
        std::max({sixthOctaveRelativeWidth * hz, minRowWidthHz, minRowTimeBandwidth / seconds});
    const auto low = std::sqrt(hz * hz + width * width / 4) - width / 2;
    return {low, std::min(low + width, std::max(0.495 * sampleRate, 1.01 * low))};
}

/** Fills a row with levels, compensated for the filter's delay and averaged over its time
    resolution. */
void fillSpectrogramRow(const BlockEnergies& blocks, FilterBand band, double sampleRate,
                        std::span<float> row)
{
    const auto blocksPerSecond = 1 / blocks.stepSeconds;
    const auto delay = toSamples(band.delaySeconds(), blocksPerSecond);
    const auto halfWindow = toSamples(rowSmoothingTimeBandwidth / band.widthHz(), blocksPerSecond);
    const auto scale = sampleRate / (2 * band.widthHz()) * blocksPerSecond;
    for (size_t column = 0; column < row.size(); ++column)
    {
        const auto from = column + delay - halfWindow;
        const auto to = std::min(blocks.energies.size(), column + delay + halfWindow + 1);
        auto sum = 0.0;
        for (auto n = from; n < to; ++n)
            sum += blocks.energies[n];
        const auto db = powerToDb(scale * sum / static_cast<double>(2 * halfWindow + 1));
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
