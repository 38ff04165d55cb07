#include "Analysis/RootRadius.h"

#include "Analysis/NoiseFloor.h"
#include "Analysis/Onset.h"
#include "Dsp/Fft.h"
#include "Dsp/Maths.h"
#include "Model/Response.h"

namespace tailfit
{
namespace
{
/** Bounds time and memory. Any part of a decay has its roots on the same ring. */
constexpr size_t mostRootSamples = size_t{1} << 20;

/** Counts roots without finding any, by the argument principle. */
class RootCounter
{
public:
    explicit RootCounter(std::span<const float> coefficients)
        : samples(coefficients), scale(1.0 / peakMagnitude(coefficients)),
          fft(fastFftSize(std::max<size_t>(4 * coefficients.size(), 1 << 16))), buffer(fft.size()),
          bins(fft.numBins())
    {
    }

    /** Whether more than half of the roots lie inside the radius exp(-beta). */
    bool mostAreInside(double beta)
    {
        // Centring the sequence takes half the roots off the winding number, and keeps the phase
        // slow enough to follow from bin to bin.
        const auto middle = samples.size() / 2;
        const auto growth = std::exp(beta);
        auto gain = scale * std::exp(-beta * static_cast<double>(middle));
        for (size_t n = 0; n < samples.size(); ++n, gain *= growth)
            buffer[n < middle ? fft.size() + n - middle : n - middle] =
                static_cast<float>(samples[n] * gain);
        fft.forward(buffer.data(), bins.data());

        // The spectrum is real at both ends, so its phase over this half is whole half-turns.
        const auto isBelow = [](Complex z) { return z.imag() < 0; };
        auto halfTurns = (bins.back().real() < 0 ? 1 : 0) - (bins.front().real() < 0 ? 1 : 0);
        for (size_t k = 1; k < bins.size(); ++k)
            if (isBelow(bins[k]) != isBelow(bins[k - 1]))
            {
                const std::complex<double> before = bins[k - 1], after = bins[k];
                const auto isAnticlockwise =
                    before.real() * after.imag() > before.imag() * after.real();
                if (isAnticlockwise == isBelow(bins[k]))
                    halfTurns += isAnticlockwise ? 2 : -2;
            }
        return halfTurns > 0;
    }

private:
    std::span<const float> samples;
    double scale;
    RealFft fft;
    AlignedVector<float> buffer;
    AlignedVector<Complex> bins;
};
} // namespace

std::optional<double> medianRootDecay(std::span<const float> samples)
{
    if (samples.size() < 16 || peakMagnitude(samples) == 0)
        return {};

    // The bracket spans 1 dB to 700 dB of decay over the samples.
    const auto length = static_cast<double>(samples.size());
    const auto least = 0.115 / length, most = 80 / length;
    auto low = least, high = most;
    RootCounter counter(samples);
    while (high > 1.001 * low)
    {
        const auto beta = std::sqrt(low * high);
        (counter.mostAreInside(beta) ? low : high) = beta;
    }
    if (low == least || high == most)
        return {};
    return std::sqrt(low * high);
}

std::optional<double> rootT60Seconds(std::span<const float> response, double sampleRate)
{
    const auto onset = findOnset(response);

    // The range is that of the room alone: a direct sound standing over noise has roots too.
    const auto blocks =
        blockEnergies(response, sampleRate, onset + toSamples(directSeconds, sampleRate));
    const auto floor = findNoiseFloor(blocks, sampleRate / 4);
    if (!floor || floor->rangeDb < 20)
        return {};

    const auto marginDb = std::max(0.0, 10 + powerToDb(floor->noiseEnergy / floor->endEnergy));
    const auto endBlock = static_cast<double>(floor->endBlock) - marginDb / floor->fallDbPerBlock;
    const auto seconds = directSeconds + endBlock * blocks.stepSeconds;
    const auto length =
        std::min({toSamples(seconds, sampleRate), response.size() - onset, mostRootSamples});
    const auto beta = medianRootDecay(response.subspan(onset, length));
    if (!beta)
        return {};
    return sixtyDecibels / (2 * *beta * sampleRate);
}
} // namespace tailfit
