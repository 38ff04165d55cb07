#include "Editor/Plots/DecayContours.h"

#include "Analysis/Onset.h"
#include "Analysis/Spectrogram.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"

#include <numeric>

namespace tailfit::ui
{
namespace
{
/** A channel is active if its peak is at least this fraction of the highest. */
constexpr float activeChannelPeakRatio = 0.01f;

/** Remaining energy below this level, relative to the total, counts as inaudible. */
constexpr double inaudibleEnergyDb = -50;

/** The contours are computed over this multiple of the audible length. */
constexpr double contourLengthPerAudibleLength = 1.5;

constexpr size_t numContourColumns = 400;

/** Returns a band's energy decay curve (Schroeder's backward integral), smoothed across
    neighbouring bands with binomial weights. */
std::vector<double> energyDecayCurve(const Spectrogram& spectrogram, size_t band)
{
    constexpr std::array weights{1.0, 4.0, 6.0, 4.0, 1.0};
    constexpr auto halfWidth = weights.size() / 2;
    std::vector<double> energy(numContourColumns + 1);
    for (size_t i = 0; i < weights.size(); ++i)
    {
        const auto row =
            std::clamp(band + i, halfWidth, DecayContours::numBands - 1 + halfWidth) - halfWidth;
        for (size_t column = 0; column < numContourColumns; ++column)
            energy[column] += weights[i] * dbToPower(spectrogram.at(row, column));
    }
    std::partial_sum(energy.rbegin(), energy.rend(), energy.rbegin());
    return energy;
}

/** Returns the fractional column at which a falling curve crosses the level, which must be
    positive. */
double crossingColumn(const std::vector<double>& falling, double level)
{
    const auto after = std::ranges::lower_bound(falling, level, std::greater());
    if (after == falling.begin())
        return 0;
    return static_cast<double>(after - falling.begin()) - (level - *after) / (after[-1] - *after);
}
} // namespace

size_t firstActiveChannel(const Signal& signal)
{
    std::vector<float> peaks;
    peaks.reserve(signal.numChannels());
    for (const auto& channel : signal.channels)
        peaks.push_back(peakMagnitude(channel));
    const auto threshold = activeChannelPeakRatio * std::ranges::max(peaks);
    return static_cast<size_t>(
        std::ranges::find_if(peaks, [&](float peak) { return peak >= threshold; }) - peaks.begin());
}

double audibleSeconds(std::span<const float> samples, double sampleRate)
{
    auto negligible = dbToPower(inaudibleEnergyDb) * sumOfSquares(samples);
    auto end = samples.size();
    for (; end > 0 && negligible >= 0; --end)
        negligible -= square(samples[end - 1]);
    return static_cast<double>(end) / sampleRate;
}

double DecayContours::bandHz(size_t band)
{
    const auto along = (static_cast<double>(band) + 0.5) / numBands;
    return lowestShownHz * std::pow(highestShownHz / lowestShownHz, along);
}

DecayContours computeContours(const Signal& response)
{
    DecayContours contours;
    const auto& samples = response.channels[firstActiveChannel(response)];
    const auto seconds =
        contourLengthPerAudibleLength * audibleSeconds(samples, response.sampleRate);
    if (seconds <= 0)
        return contours;

    const auto spectrogram = computeSpectrogram(
        samples, response.sampleRate,
        {numContourColumns, seconds, DecayContours::numBands, lowestShownHz, highestShownHz});
    std::array<std::vector<double>, DecayContours::numBands> energy;
    auto level = 0.0;
    for (size_t band = 0; band < energy.size(); ++band)
    {
        energy[band] = energyDecayCurve(spectrogram, band);
        level = std::max(level, energy[band].front());
    }
    for (auto& line : contours.seconds)
    {
        level *= dbToPower(-DecayContours::stepDb);
        for (size_t band = 0; band < line.size(); ++band)
            line[band] = crossingColumn(energy[band], level) * seconds / numContourColumns;
    }
    return contours;
}
} // namespace tailfit::ui
