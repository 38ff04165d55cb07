#include "Playback/BandGainFilter.h"

#include "Dsp/BandPowers.h"
#include "Dsp/VectorLoops.h"
#include "Model/Response.h"
#include "Synthesis/MinimumPhase.h"

#include <array>
#include <bit>

namespace tailfit
{
namespace
{
/** The filter is designed on a transform at least this long, which resolves the 25 Hz bands. */
constexpr double bandFilterSeconds = 0.16;

constexpr double bandFilterRingSeconds = 0.06;
} // namespace

BandGainFilter::BandGainFilter(std::span<const double> gainsDb, double amount, double sampleRate)
{
    const RealFft fft(std::bit_ceil(toSamples(bandFilterSeconds, sampleRate)));
    stepHz = sampleRate / static_cast<double>(fft.size());
    gains.resize(fft.numBins());
    forEachBinInBands(gains.size(), stepHz,
                      [&](size_t k, size_t band, double share)
                      {
                          const auto at = [&](size_t b)
                          { return gainsDb[std::min(b, gainsDb.size() - 1)]; };
                          const auto db = amount * std::lerp(at(band), at(band + 1), share);
                          gains[k] = static_cast<float>(db * std::numbers::ln10 / 20);
                      });
    makeMinimumPhase(gains, fft);
    for (auto& gain : gains)
        gain = std::polar(std::exp(gain.real()), gain.imag());
}

void BandGainFilter::apply(std::span<Spectrum> spectra, double binHz) const
{
    const auto numBins = spectra.front().size();
    const auto step = binHz / stepHz;
    constexpr size_t blockSize = 1024;
    std::array<Complex, blockSize> block;
    for (size_t first = 0; first < numBins; first += blockSize)
    {
        const auto count = static_cast<int>(std::min(blockSize, numBins - first));
        const auto start = static_cast<double>(first) * step;
        for (int k = 0; k < count;)
        {
            // The gain is linear up to the next of the filter's own bins.
            const auto position = start + k * step;
            const auto i = std::min(static_cast<ptrdiff_t>(position), std::ssize(gains) - 2);
            const auto along = position - static_cast<double>(i);
            const auto end = std::clamp(k + static_cast<int>((1 - along) / step) + 1, k + 1, count);
            const auto rise = gains[i + 1] - gains[i], slope = static_cast<float>(step) * rise;
            for (auto gain = gains[i] + static_cast<float>(along) * rise; k < end;
                 ++k, gain += slope)
                block[k] = gain;
        }
        for (auto& spectrum : spectra)
            vectorLoops().multiply(&spectrum[first], block.data(), 1, &spectrum[first], count);
    }
}

void BandGainFilter::apply(Signal& response) const
{
    const auto rate = response.sampleRate;
    const auto length = std::max(response.numSamples(), toSamples(bandFilterRingSeconds, rate));
    const PaddedFft fft(rate, -leadSeconds, static_cast<double>(length) / rate);
    for (auto& channel : response.channels)
    {
        auto spectrum = fft.transform(channel);
        apply({&spectrum, 1}, 1 / fft.seconds());
        channel = fft.samples(std::move(spectrum), rate, length);
    }
}
} // namespace tailfit
