#include "Synthesis/ShortTimeFft.h"

#include "Dsp/Bands.h"
#include "Dsp/Maths.h"

#include <bit>

namespace tailfit
{
namespace
{
/** Bins are then at most 25 Hz apart, like the model's lowest bands. */
constexpr double shortestFrameSeconds = 0.04;

/** The power-complementary window of Vorbis, whose leakage falls by 18 dB an octave. */
std::vector<float> vorbisWindow(size_t size)
{
    std::vector<float> window(size);
    for (size_t n = 0; n < size / 2; ++n)
    {
        const auto sine = std::sin(pi * (static_cast<double>(n) + 0.5) / static_cast<double>(size));
        window[n] = window[size - 1 - n] = static_cast<float>(std::sin(pi / 2 * square(sine)));
    }
    return window;
}
} // namespace

ShortTimeFft::ShortTimeFft(double sampleRate)
    : fft(vorbisWindow(
          std::bit_ceil(static_cast<size_t>(std::ceil(shortestFrameSeconds * sampleRate))))),
      nearestBins{0}, upperShares(2 * numBins()), block(size()), scaled(numBins())
{
    const auto binHz = sampleRate / static_cast<double>(size());
    const auto binAbove = [&](double hz) { return static_cast<size_t>(std::ceil(hz / binHz)); };
    centreBins.push_back(0);
    for (size_t b = 1, end = numBandsAt(sampleRate); b < end; ++b)
    {
        const auto lowHz = bandCentreHz(b - 1), highHz = bandCentreHz(b);
        for (auto k = centreBins.back(); k < binAbove(highHz); ++k)
            upperShares[2 * k] = upperShares[2 * k + 1] = crossoverShare(
                static_cast<float>((binHz * static_cast<double>(k) - lowHz) / (highHz - lowHz)));
        centreBins.push_back(binAbove(highHz));
        nearestBins.push_back(binAbove((lowHz + highHz) / 2));
    }
    centreBins.push_back(numBins());
    nearestBins.push_back(numBins());
}

void ShortTimeFft::addTo(std::span<float> samples, size_t frame, const Complex* bins,
                         std::span<const float> bandGains)
{
    const auto* from = reinterpret_cast<const float*>(bins);
    auto* to = reinterpret_cast<float*>(scaled.data());
    for (size_t b = 0; b < numBands(); ++b)
    {
        const auto gain = bandGains[b], step = bandGains[std::min(b + 1, numBands() - 1)] - gain;
        for (auto i = 2 * centreBins[b], end = 2 * centreBins[b + 1]; i < end; ++i)
            to[i] = from[i] * (gain + step * upperShares[i]);
    }
    fft.fft().inverse(scaled.data(), block.data());

    const auto& window = fft.window();
    const auto half = hop(), centre = frame * half;
    for (auto n = centre - std::min(centre, half), end = std::min(centre + half, samples.size());
         n < end; ++n)
        samples[n] += block[n + half - centre] * window[n + half - centre];
}
} // namespace tailfit
