#include "Match/Pair/Alignment.h"

#include "Dsp/Maths.h"
#include "Dsp/WindowedFft.h"

#include <bit>

namespace tailfit
{
namespace
{
constexpr double lowestAlignedHz = 80;

/** The coarse lag is that of the most energy in a window, which must exceed the mean by a factor. A
    lower factor aligns noisier pairs, but also unrelated takes. */
constexpr double coarseWindowSeconds = 0.01, minCoarseOverMean = 4;

/** The first arrival may lie this long before the strongest. It has a share of the strongest's
    amplitude, and stands clear of what comes before the response. Lower limits find a weaker direct
    sound, but may take a side lobe or noise for it. */
constexpr double arrivalSearchSeconds = 0.25, arrivalWidthSeconds = 0.001;
constexpr double minArrivalOverPeak = 0.2, minArrivalOverNoise = 7;

/** This covers the 0.1% between film and video speeds. */
constexpr double largestDrift = 1.1e-3;

/** Longer blocks hold more of the reverberation, but the drift within each smears its
    correlation. */
constexpr double driftBlockSeconds = 0.5;

/** Leaves only the phases of the cross-spectrum, in the first argument. */
void crossPhases(AlignedVector<Complex>& wet, const AlignedVector<Complex>& dry, double sampleRate)
{
    const auto first = toSamples(2 * lowestAlignedHz / sampleRate, static_cast<double>(wet.size()));
    for (size_t k = 0; k < wet.size(); ++k)
    {
        const auto cross = multiply(wet[k], std::conj(dry[k]));
        const auto size = std::sqrt(square<double>(cross.real()) + square<double>(cross.imag()));
        wet[k] = k >= first && size > 1e-30 ? cross / static_cast<float>(size) : 0;
    }
}

/** Returns the energy of the sum of the blocks' cross-spectra, when a drift is taken out of them.
 */
double alignedEnergy(const std::vector<AlignedVector<Complex>>& blocks, size_t numBins,
                     double drift)
{
    // A block starts half a transform after the one before it.
    AlignedVector<Complex> turns(numBins), sums(numBins);
    const auto step = std::polar(1.0, pi * drift);
    std::complex<double> turn = 1;
    for (auto& value : turns)
    {
        value = Complex(turn);
        turn *= step;
    }
    for (auto block = blocks.rbegin(); block != blocks.rend(); ++block)
        for (size_t k = 0; k < numBins; ++k)
            sums[k] = multiply(sums[k], turns[k]) + (*block)[k];

    double energy = 0;
    for (const auto sum : sums)
        energy += squaredMagnitude(sum);
    return energy;
}
} // namespace

AlignedVector<Complex> paddedSpectrum(const RealFft& fft, std::span<const float> samples,
                                      size_t offset)
{
    AlignedVector<float> padded(fft.size());
    std::copy(samples.begin(), samples.end(), padded.data() + offset);
    AlignedVector<Complex> spectrum(fft.numBins());
    fft.forward(padded.data(), spectrum.data());
    return spectrum;
}

TakeCorrelation::TakeCorrelation(std::span<const float> wet, std::span<const float> dry,
                                 double sampleRate)
    : rate(sampleRate), wetLength(std::ssize(wet)), dryLength(std::ssize(dry)),
      values(fastFftSize(wet.size() + dry.size()))
{
    // The ends are faded, because the phase transform would make a peak of two cuts.
    const RealFft fft(values.size());
    const auto spectrumOf = [&](std::span<const float> samples)
    {
        std::vector faded(samples.begin(), samples.end());
        const auto length = std::min(toSamples(0.05, rate), faded.size());
        for (size_t n = 0; n < length; ++n)
        {
            const auto gain =
                square(sineRise(static_cast<double>(n), 0, static_cast<double>(length)));
            faded[n] *= static_cast<float>(gain);
            faded[faded.size() - 1 - n] *= static_cast<float>(gain);
        }
        return paddedSpectrum(fft, faded);
    };
    auto cross = spectrumOf(wet);
    crossPhases(cross, spectrumOf(dry), rate);
    fft.inverse(cross.data(), values.data());
}

float TakeCorrelation::at(ptrdiff_t lag) const
{
    if (lag <= -dryLength || lag >= wetLength)
        return 0;
    return values[static_cast<size_t>(lag < 0 ? lag + std::ssize(values) : lag)];
}

std::optional<double> TakeCorrelation::coarseLagSeconds() const
{
    const auto width = static_cast<ptrdiff_t>(toSamples(coarseWindowSeconds, rate));
    double energy = 0, total = 0, most = 0;
    ptrdiff_t best = 0;
    for (auto lag = -dryLength; lag < wetLength; ++lag)
    {
        total += square<double>(at(lag));
        energy += square<double>(at(lag)) - square<double>(at(lag - width));
        if (energy > most)
        {
            most = energy;
            best = lag - width / 2;
        }
    }
    if (most <= minCoarseOverMean * total * width / (wetLength + dryLength))
        return std::nullopt;
    return static_cast<double>(best) / rate;
}

TakeCorrelation::Arrival TakeCorrelation::firstArrivalNear(double lagSeconds) const
{
    const auto samplesOf = [&](double seconds) -> ptrdiff_t
    { return std::llround(seconds * rate); };
    const auto strongestIn = [&](ptrdiff_t first, ptrdiff_t end)
    {
        auto best = first;
        for (auto lag = first; lag < end; ++lag)
            best = std::abs(at(lag)) > std::abs(at(best)) ? lag : best;
        return best;
    };

    const auto middle = samplesOf(lagSeconds), reach = samplesOf(arrivalSearchSeconds);
    const auto strongest = strongestIn(middle - reach, middle + reach);
    double noise = 0, sharpness = 0;
    for (auto lag = -reach; lag < reach; ++lag)
    {
        noise += square<double>(at(strongest - 2 * reach + lag)) / (2 * reach);
        sharpness += square(square<double>(at(strongest + lag)));
    }

    const auto threshold = std::max(minArrivalOverPeak * std::abs(at(strongest)),
                                    minArrivalOverNoise * std::sqrt(noise));
    auto first = strongest - reach;
    while (first < strongest && std::abs(at(first)) < threshold)
        ++first;
    first = strongestIn(first, first + samplesOf(arrivalWidthSeconds));
    return {static_cast<double>(first) / rate, at(first) < 0, sharpness};
}

double searchClockDrift(std::span<const float> wet, std::span<const float> dry, double sampleRate)
{
    WindowedFft fft(hannWindow<float>(std::bit_ceil(toSamples(driftBlockSeconds, sampleRate))));
    AlignedVector<Complex> dryBins;

    std::vector<AlignedVector<Complex>> blocks;
    for (size_t start = 0; start + fft.size() <= std::min(wet.size(), dry.size());
         start += fft.size() / 2)
    {
        fft.forward(wet, start, blocks.emplace_back());
        fft.forward(dry, start, dryBins);
        crossPhases(blocks.back(), dryBins, sampleRate);
    }
    if (blocks.size() < 4)
        return 0;

    // The lower third of the spectrum has a wide peak, which a coarse grid finds. A step of that
    // grid turns its top bin by a third of a cycle over all blocks.
    auto numBins = fft.numBins() / 3;
    auto step = 2 / (3 * static_cast<double>(numBins * blocks.size()));
    auto numSteps = static_cast<int>(largestDrift / step) + 1;
    double best = 0;
    for (auto round = 0; round < 4; ++round, step /= 4, numSteps = 4, numBins = fft.numBins())
    {
        const auto centre = best;
        double most = 0;
        for (auto i = -numSteps; i <= numSteps; ++i)
            if (const auto energy = alignedEnergy(blocks, numBins, centre + i * step);
                energy > most)
            {
                most = energy;
                best = centre + i * step;
            }
    }
    return best;
}
} // namespace tailfit
