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
/** The reverberation must have this dynamic range. */
constexpr double minRootRangeDb = 20;

/** The samples end this far above the noise. A smaller margin gives more roots, but noise then
    makes the decay seem slower. */
constexpr double rootNoiseMarginDb = 10;

/** This limits time and memory. Any segment of a decay has its roots at the same radius. */
constexpr size_t maxRootSamples = size_t{1} << 20;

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

        // The spectrum is real at DC and at Nyquist, so the phase between them changes by a
        // multiple of pi.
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
    const auto minBeta = 0.115 / length, maxBeta = 80 / length;
    auto low = minBeta, high = maxBeta;
    RootCounter counter(samples);
    while (high > 1.001 * low)
    {
        const auto beta = std::sqrt(low * high);
        (counter.mostAreInside(beta) ? low : high) = beta;
    }
    if (low == minBeta || high == maxBeta)
        return {};
    return std::sqrt(low * high);
}

std::optional<double> rootT60Seconds(std::span<const float> response, double sampleRate)
{
    const auto onset = findOnset(response);

    // The dynamic range is measured after the direct sound, because an impulse followed only by
    // noise would also give a root radius.
    const auto blocks =
        blockEnergies(response, sampleRate, onset + toSamples(directSeconds, sampleRate));
    const auto floor = findNoiseFloor(blocks, sampleRate / 4);
    if (!floor || floor->rangeDb < minRootRangeDb)
        return {};

    const auto marginDb =
        std::max(0.0, rootNoiseMarginDb + powerToDb(floor->noiseEnergy / floor->endEnergy));
    const auto endBlock = static_cast<double>(floor->endBlock) - marginDb / floor->decayDbPerBlock;
    const auto seconds = directSeconds + endBlock * blocks.stepSeconds;
    const auto length =
        std::min({toSamples(seconds, sampleRate), response.size() - onset, maxRootSamples});
    const auto beta = medianRootDecay(response.subspan(onset, length));
    if (!beta)
        return {};
    return sixtyDecibels / (2 * *beta * sampleRate);
}
} // namespace tailfit
