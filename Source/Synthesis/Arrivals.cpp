#include "Synthesis/Arrivals.h"

#include "Dsp/Interpolation.h"
#include "Dsp/Maths.h"
#include "Dsp/VectorLoops.h"
#include "Model/Response.h"
#include "Synthesis/MinimumPhase.h"

#include <bit>

namespace tailfit
{
namespace
{
/** The shortest time over which a reflection's filter is rendered. A longer one resolves its low
    octaves better, but costs more for each reflection. */
constexpr double minPulseSeconds = 0.021;

/** The lowest gain of a reflection in any octave, relative to its highest. A deeper cut needs a
    longer filter. */
constexpr float minPulseOctaveDb = -60.0f;

/** A filter with no greater range has a log spectrum below 1.2 in magnitude. */
constexpr float gentleFilterDb = 9;

/** The number of samples reserved for the pre-ringing of a fractional delay. */
constexpr size_t pulseLeadSamples = 24;

/** Replaces each value by its exponential, through the series for a small power of it. Unlike
    std::exp this vectorises. It is exact in single precision up to magnitudes of about 0.3 times
    2 to the number of squarings, if the type has that many bits to spare. */
template <typename Real, int numSquarings>
void exponentiate(std::span<Complex> values)
{
    constexpr int numTerms = 7;
    auto* parts = reinterpret_cast<float*>(values.data());
    for (size_t i = 0; i < 2 * values.size(); i += 2)
    {
        const auto x = parts[i] * (Real{1} / (1 << numSquarings)),
                   y = parts[i + 1] * (Real{1} / (1 << numSquarings));
        Real real = 1, imag = 0;
        for (auto term = numTerms; term > 0; --term)
        {
            const auto next = 1 + (real * x - imag * y) * (Real{1} / static_cast<Real>(term));
            imag = (real * y + imag * x) * (Real{1} / static_cast<Real>(term));
            real = next;
        }
        for (int squaring = 0; squaring < numSquarings; ++squaring)
        {
            const auto next = real * real - imag * imag;
            imag *= 2 * real;
            real = next;
        }
        parts[i] = static_cast<float>(real);
        parts[i + 1] = static_cast<float>(imag);
    }
}

/** Returns at least the first bins of pulses whose own delays add to the given one. */
std::vector<Complex> spectrumOfPulses(std::span<const Pulse> pulses, double delaySeconds,
                                      double binHz, size_t numBins)
{
    // One block of each pulse's bins is computed once, and then turned for each later block.
    constexpr size_t blockSize = 32;
    std::vector<Complex> rows, gains(pulses.size()), bins((numBins / blockSize + 1) * blockSize);
    std::vector<std::complex<double>> phasors, blockSteps;
    rows.reserve(pulses.size() * blockSize);
    for (const auto& pulse : pulses)
    {
        const auto step = std::polar(1.0, -twoPi * (delaySeconds + pulse.delaySeconds) * binHz);
        auto& unit = blockSteps.emplace_back(1);
        for (size_t k = 0; k < blockSize; ++k, unit *= step)
            rows.emplace_back(unit);
        phasors.emplace_back(pulse.gain);
    }

    for (size_t first = 0; first < numBins; first += blockSize)
    {
        for (size_t p = 0; p < pulses.size(); ++p)
        {
            gains[p] = Complex(phasors[p]);
            phasors[p] *= blockSteps[p];
        }
        vectorLoops().combineRows(rows.data(), gains, &bins[first], blockSize);
    }
    return bins;
}
} // namespace

ArrivalRenderer::ArrivalRenderer(double sampleRate)
    : rate(sampleRate), fft(std::bit_ceil(toSamples(minPulseSeconds, sampleRate)))
{
    octaveLogSpectra.fill(AlignedVector<Complex>(fft.numBins()));
    const auto nepersPerDb = static_cast<float>(std::numbers::ln10 / 20);
    for (size_t k = 0; k < fft.numBins(); ++k)
    {
        const auto hz = rate * static_cast<double>(k) / static_cast<double>(fft.size());
        const auto position =
            std::min(std::log2(std::max(hz / octaveCentreHz(0), 1.0)), numOctaves - 1.0);
        const auto [below, along] = locateInTable(numOctaves, position);
        const auto fraction = static_cast<float>(along);
        octaveLogSpectra[below][k] = nepersPerDb * (1 - fraction);
        octaveLogSpectra[below + 1][k] = nepersPerDb * fraction;
    }
    for (auto& shape : octaveLogSpectra)
        makeMinimumPhase(shape, fft);

    const auto size = static_cast<double>(fft.size());
    for (auto k = static_cast<size_t>(0.45 * size); k < fft.numBins(); ++k)
        taper.push_back(static_cast<float>(
            1 - square(sineRise(static_cast<double>(k), 0.45 * size, 0.5 * size))));
}

AlignedVector<Complex> ArrivalRenderer::filterOf(const Reflection& reflection) const
{
    // Octave gains are limited in depth, because a deep notch would ring for longer than the pulse.
    const auto loudestDb = std::ranges::max(reflection.gainsDb);
    AlignedVector<Complex> spectrum(fft.numBins());
    auto* parts = reinterpret_cast<float*>(spectrum.data());
    for (size_t octave = 0; octave < numOctaves; ++octave)
    {
        const auto db = std::max(reflection.gainsDb[octave] - loudestDb, minPulseOctaveDb);
        const auto* shape = reinterpret_cast<const float*>(octaveLogSpectra[octave].data());
        for (size_t i = 0, end = db == 0 ? 0 : 2 * spectrum.size(); i < end; ++i)
            parts[i] += db * shape[i];
    }

    if (loudestDb - std::ranges::min(reflection.gainsDb) < gentleFilterDb)
        exponentiate<float, 2>(spectrum);
    else
        exponentiate<double, 6>(spectrum);
    return spectrum;
}

void ArrivalRenderer::add(const Reflection& reflection, std::span<float> response) const
{
    add(reflection, filterOf(reflection), 1, response);
}

void ArrivalRenderer::add(const Reflection& reflection, AlignedVector<Complex> spectrum,
                          double extraGain, std::span<float> response) const
{
    const Pulse single;
    const auto pulses =
        reflection.pulses.empty() ? std::span(&single, 1) : std::span(reflection.pulses);
    const auto earliest = std::ranges::min(pulses, {}, &Pulse::delaySeconds).delaySeconds;
    const auto position = (reflection.seconds + leadSeconds) * rate;
    const auto whole = static_cast<ptrdiff_t>(std::floor(position + earliest * rate));
    const auto first = whole - static_cast<ptrdiff_t>(pulseLeadSamples);
    if (first >= std::ssize(response))
        return;

    const auto size = static_cast<double>(fft.size());
    const auto delays = spectrumOfPulses(pulses, (position - static_cast<double>(first)) / rate,
                                         rate / size, fft.numBins());
    vectorLoops().multiply(spectrum.data(), delays.data(), 1, spectrum.data(), spectrum.size());
    for (size_t k = 0; k < taper.size(); ++k)
        spectrum[spectrum.size() - taper.size() + k] *= taper[k];

    const auto loudestDb = std::ranges::max(reflection.gainsDb);
    AlignedVector<float> pulse(fft.size());
    fft.inverse(spectrum.data(), pulse.data());
    const auto gain = static_cast<float>((reflection.inverted ? -extraGain : extraGain) *
                                         dbToGain(loudestDb) / size);
    const auto fadeLength = static_cast<int>(pulse.size() / 4);
    for (auto n = 1; n < fadeLength; ++n)
        pulse[pulse.size() - n] *= static_cast<float>(n) / static_cast<float>(fadeLength);
    const auto count = std::min(std::ssize(pulse), std::ssize(response) - first);
    for (auto n = std::max<ptrdiff_t>(-first, 0); n < count; ++n)
        response[first + n] += gain * pulse[n];
}
} // namespace tailfit
