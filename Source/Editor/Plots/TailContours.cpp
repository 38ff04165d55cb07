#include "Editor/Plots/TailContours.h"

#include "Analysis/Spectrogram.h"
#include "Dsp/Maths.h"

#include <numeric>

namespace tailfit::ui
{
namespace
{
constexpr size_t numContourColumns = 400;

/** The energy from each column to the end, in a band averaged with its neighbours. */
std::vector<double> energyLeft(const Spectrogram& spectrogram, size_t band)
{
    constexpr std::array weights{1.0, 4.0, 6.0, 4.0, 1.0};
    constexpr auto reach = weights.size() / 2;
    std::vector<double> left(numContourColumns + 1);
    for (size_t i = 0; i < weights.size(); ++i)
    {
        const auto row = std::clamp(band + i, reach, TailContours::numBands - 1 + reach) - reach;
        for (size_t column = 0; column < numContourColumns; ++column)
            left[column] += weights[i] * dbToPower(spectrogram.at(row, column));
    }
    std::partial_sum(left.rbegin(), left.rend(), left.rbegin());
    return left;
}

/** In columns. The level must be above zero. */
double crossingOf(const std::vector<double>& falling, double level)
{
    const auto after = std::ranges::lower_bound(falling, level, std::greater());
    if (after == falling.begin())
        return 0;
    return static_cast<double>(after - falling.begin()) - (level - *after) / (after[-1] - *after);
}
} // namespace

size_t firstLiveChannel(const Signal& signal)
{
    std::vector<float> peaks;
    peaks.reserve(signal.numChannels());
    for (const auto& channel : signal.channels)
        peaks.push_back(peakMagnitude(channel));
    const auto least = 0.01f * std::ranges::max(peaks);
    return static_cast<size_t>(
        std::ranges::find_if(peaks, [&](float peak) { return peak >= least; }) - peaks.begin());
}

double audibleSeconds(std::span<const float> samples, double sampleRate)
{
    auto negligible =
        dbToPower(-50) * std::inner_product(samples.begin(), samples.end(), samples.begin(), 0.0);
    auto end = samples.size();
    for (; end > 0 && negligible >= 0; --end)
        negligible -= square(samples[end - 1]);
    return static_cast<double>(end) / sampleRate;
}

double TailContours::bandHz(size_t band)
{
    const auto along = (static_cast<double>(band) + 0.5) / numBands;
    return lowestShownHz * std::pow(highestShownHz / lowestShownHz, along);
}

TailContours traceContours(const Signal& response)
{
    TailContours contours;
    const auto& samples = response.channels[firstLiveChannel(response)];
    const auto seconds = 1.5 * audibleSeconds(samples, response.sampleRate);
    if (seconds <= 0)
        return contours;

    const auto spectrogram = computeSpectrogram(
        samples, response.sampleRate,
        {numContourColumns, seconds, TailContours::numBands, lowestShownHz, highestShownHz});
    std::array<std::vector<double>, TailContours::numBands> left;
    auto level = 0.0;
    for (size_t band = 0; band < left.size(); ++band)
    {
        left[band] = energyLeft(spectrogram, band);
        level = std::max(level, left[band].front());
    }
    for (auto& line : contours.seconds)
    {
        level *= dbToPower(-TailContours::stepDb);
        for (size_t band = 0; band < line.size(); ++band)
            line[band] = crossingOf(left[band], level) * seconds / numContourColumns;
    }
    return contours;
}
} // namespace tailfit::ui
