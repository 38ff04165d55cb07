#include "Editor/Plots/LiveSpectrum.h"

#include "Dsp/Interpolation.h"
#include "Dsp/Maths.h"
#include "Editor/Plots/DecayProfile.h"

#include <numeric>

namespace tailfit::ui
{
namespace
{
constexpr double spectrumBandOctaves = 1.0 / 6;

/** In each frame a level covers this share of the way up or down. Larger shares follow the sound
    sooner, but flicker. */
constexpr double spectrumRiseShare = 0.5, spectrumFallShare = 0.15;

/** Long blocks arrive less often than frames, so the host counts as stopped after this many. */
constexpr int framesUntilStopped = 10;
} // namespace

double LiveSpectrum::hzAt(size_t point)
{
    return lowestShownHz *
           std::pow(highestShownHz / lowestShownHz, static_cast<double>(point) / (numPoints - 1));
}

LiveSpectrum::LiveSpectrum() : fft(hannWindow<float>(WetTap::capacity / 2))
{
    levels.fill(floorDb);
}

std::array<double, LiveSpectrum::numPoints> LiveSpectrum::powersOf(const Signal& signal)
{
    // Under a Hann window, the bins of a sine of amplitude 1 sum to 3/32 of the size squared.
    const auto size = static_cast<double>(fft.size());
    const auto scale = 32 / (3 * size * size * static_cast<double>(signal.numChannels()));
    AlignedVector<Complex> bins(fft.numBins());
    std::vector<double> below(bins.size() + 1);
    for (const auto& channel : signal.channels)
    {
        fft.forward(channel, 0, bins);
        for (size_t k = 0; k < bins.size(); ++k)
            below[k + 1] += scale * squaredMagnitude(bins[k]);
    }
    std::partial_sum(below.begin(), below.end(), below.begin());

    const auto powerBelow = [&](double hz)
    {
        const auto position =
            std::min(hz * size / signal.sampleRate + 0.5, static_cast<double>(bins.size() - 1));
        return interpolateTable(below, position);
    };
    const auto edge = std::exp2(spectrumBandOctaves / 2);
    std::array<double, numPoints> powers{};
    for (size_t point = 0; point < numPoints; ++point)
        powers[point] = powerBelow(hzAt(point) * edge) - powerBelow(hzAt(point) / edge);
    return powers;
}

bool LiveSpectrum::update(const WetTap& tap)
{
    const auto position = tap.position();
    const auto hasAudio = std::exchange(lastPosition, position) != position;
    framesWithoutAudio = hasAudio ? 0 : std::min(framesWithoutAudio + 1, framesUntilStopped);
    if (!hasAudio && framesWithoutAudio < framesUntilStopped)
        return false;

    const auto powers = hasAudio ? powersOf(tap.newest(fft.size())) : decltype(levels){};
    const auto before = levels;
    for (size_t point = 0; point < numPoints; ++point)
    {
        // The target may lie below the floor, so that a falling level arrives there.
        const auto target = std::max(floorDb - 6, powerToDb(powers[point]));
        auto& level = levels[point];
        level =
            std::max(floorDb, std::lerp(level, target,
                                        target > level ? spectrumRiseShare : spectrumFallShare));
    }
    return levels != before;
}
} // namespace tailfit::ui
