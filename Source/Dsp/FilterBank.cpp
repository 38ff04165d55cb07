#include "Dsp/FilterBank.h"

#include "Dsp/Bands.h"
#include "Dsp/Maths.h"
#include "Dsp/VectorLoops.h"

#include <bit>

namespace tailfit
{
namespace
{
/** The sample rate of a narrow band is raised by up to this much. More allows shorter cells, at the
    cost of longer transforms. */
constexpr double subbandOversamplingHz = 200;

/** The highest band fades out over this fraction of the spectrum. A narrower fade keeps more
    treble, but rings for longer. */
constexpr double nyquistTaperFraction = 0.02;

/** Returns the FFT size of a subband. Sizes are rounded up to a few values, so that few plans are
    needed. Narrow bands are oversampled, so that a cell of a few milliseconds contains a sample. */
size_t subbandSize(size_t numBins, double periodSeconds)
{
    const auto extraBins =
        std::min(numBins, static_cast<size_t>(subbandOversamplingHz * periodSeconds));
    const auto needed = std::max<size_t>(numBins + extraBins, 16);
    const auto power = std::bit_ceil(needed);
    return needed <= power / 8 * 5 ? power / 8 * 5 : power;
}

/** A power-complementary ramp from 0 to 1. Its flat ends keep the filter's ringing shorter than the
    decay of a small room. */
float windowRise(float x)
{
    return std::sqrt(x * x * x * (10 + x * (6 * x - 15)));
}

/** Multiplies bins by the part of a ramp that lies between 0 and 1. The bins start at its foot and
    run in the given direction. */
void applyRamp(Complex* foot, int direction, size_t numBins, double firstX, double stepX)
{
    const auto count = static_cast<int>(
        std::clamp(std::ceil((1 - firstX) / stepX), 0.0, static_cast<double>(numBins)));
    const auto start = static_cast<float>(std::max(firstX, 0.0)), step = static_cast<float>(stepX);
    std::vector<float> gains(static_cast<size_t>(count));
    for (int k = 0; k < count; ++k)
        gains[k] = windowRise(start + step * static_cast<float>(k));
    for (int k = 0; k < count; ++k)
        foot[direction * k] *= gains[k];
}

size_t binAbove(const PaddedFft& paddedFft, double hz)
{
    return std::min(static_cast<size_t>(std::ceil(hz * paddedFft.seconds())), paddedFft.numBins());
}

/** The response of an octave filter at the bins from 1 on. */
std::vector<Complex> butterworthOctave(size_t numBins, double centreBin)
{
    const auto highQ = 2 * std::sin(pi / 8), lowQ = 2 * std::cos(pi / 8);
    std::vector<Complex> response(numBins);
    auto* parts = reinterpret_cast<float*>(response.data());
    for (int k = 0; k < static_cast<int>(numBins); ++k)
    {
        const auto ratio = (k + 1) * (1 / centreBin);
        const auto omega = std::numbers::sqrt2 * (ratio - 1 / ratio), real = 1 - omega * omega;
        const auto below = real * real - highQ * lowQ * omega * omega;
        const auto across = (highQ + lowQ) * omega * real;
        const auto scale = 1 / (below * below + across * across);
        parts[2 * k] = static_cast<float>(scale * below);
        parts[2 * k + 1] = static_cast<float>(-scale * across);
    }
    return response;
}
} // namespace

BandFilter::BandFilter(const PaddedFft& paddedFft, double centreHz, size_t firstBin,
                       std::vector<Complex> response, std::shared_ptr<BandScratch> sharedScratch)
    : centre(centreHz), periodSeconds(paddedFft.seconds()), startSeconds(paddedFft.startSeconds()),
      first(firstBin), weights(std::move(response)),
      fft(subbandSize(weights.size(), periodSeconds)), scratch(std::move(sharedScratch))
{
    bandwidth = vectorLoops().innerProduct(weights.data(), weights.data(), weights.size()).real();
    bandwidth = std::max(bandwidth, 1e-3) / periodSeconds;
}

double BandFilter::gainAt(double hz) const
{
    const auto bin = std::lround((hz - lowestHz()) * periodSeconds);
    return bin >= 0 && bin < std::ssize(weights) ? std::abs(weights[static_cast<size_t>(bin)]) : 0;
}

Complex* BandFilter::scratchBins() const
{
    if (scratch->bins.size() < fft.size())
    {
        scratch->bins = Spectrum();
        scratch->bins.resize(fft.size());
    }
    return scratch->bins.data();
}

void BandFilter::analyse(const Spectrum& spectrum, Subband& subband) const
{
    const std::scoped_lock lock(scratch->mutex);
    auto* bins = scratchBins();
    const auto scale = static_cast<float>(1 / (periodSeconds * std::sqrt(bandwidth)));
    vectorLoops().multiply(spectrum.data() + first, weights.data(), scale, bins, weights.size());
    std::fill_n(reinterpret_cast<float*>(bins + weights.size()), 2 * (fft.size() - weights.size()),
                0.0f);

    subband.samples.resize(fft.size());
    subband.sampleRate = static_cast<double>(fft.size()) / periodSeconds;
    subband.firstSeconds = startSeconds;
    fft.inverse(bins, subband.samples.data());
}

void BandFilter::addTo(Spectrum& spectrum, const Subband& subband) const
{
    const std::scoped_lock lock(scratch->mutex);
    auto* bins = scratchBins();
    fft.forward(subband.samples.data(), bins);

    const auto scale = static_cast<float>(std::sqrt(bandwidth) / subband.sampleRate);
    vectorLoops().addConjugateProducts(bins, weights.data(), scale, spectrum.data() + first,
                                       weights.size());
}

FilterBank makeModelBank(const PaddedFft& paddedFft)
{
    const auto numBands = numBandsAt(paddedFft.sampleRate());
    const auto nyquistHz = paddedFft.sampleRate() / 2;
    const auto binHz = 1 / paddedFft.seconds();

    FilterBank bank;
    const auto scratch = std::make_shared<BandScratch>();
    for (size_t b = 0; b < numBands; ++b)
    {
        const auto isLast = b + 1 == numBands;
        const auto lowHz = b == 0 ? 0 : bandCentreHz(b - 1);
        const auto highHz = isLast ? nyquistHz : bandCentreHz(b + 1);
        const auto riseHz = b == 0 ? bandCentreHz(1) : bandCentreHz(b) - lowHz;
        const auto fallHz = isLast ? nyquistTaperFraction * nyquistHz : highHz - bandCentreHz(b);

        const auto firstBin = binAbove(paddedFft, lowHz), endBin = binAbove(paddedFft, highHz);
        std::vector<Complex> response(endBin - firstBin, 1.0f);
        applyRamp(&response.front(), 1, response.size(),
                  (binHz * static_cast<double>(firstBin) - lowHz) / riseHz, binHz / riseHz);
        applyRamp(&response.back(), -1, response.size(),
                  (highHz - binHz * static_cast<double>(endBin - 1)) / fallHz, binHz / fallHz);
        bank.emplace_back(paddedFft, bandCentreHz(b), firstBin, std::move(response), scratch);
    }
    return bank;
}

FilterBank makeOctaveBank(const PaddedFft& paddedFft, size_t count)
{
    FilterBank bank;
    const auto scratch = std::make_shared<BandScratch>();
    for (size_t octave = 0; octave < count; ++octave)
    {
        // The skirt is 58 dB down at four times the centre, and is faded out there.
        const auto centreHz = octaveCentreHz(octave), highHz = 4 * centreHz;
        if (highHz > paddedFft.sampleRate() / 2)
            break;

        const auto centreBin = centreHz * paddedFft.seconds();
        auto response = butterworthOctave(binAbove(paddedFft, highHz) - 1, centreBin);
        for (int power = 0; power < 2; ++power)
            applyRamp(&response.back(), -1, response.size(),
                      4 - static_cast<double>(response.size()) / centreBin, 1 / centreBin);
        bank.emplace_back(paddedFft, centreHz, 1, std::move(response), scratch);
    }
    return bank;
}
} // namespace tailfit
