#include "Playback/EvenBass.h"

#include "Dsp/Maths.h"

#include <bit>

namespace tailfit
{
namespace
{
// The values were tuned for an even loudness of a kick drum at 51 Hz in the factory rooms.

/** The flattening fades in and out over these ranges. */
constexpr double bassRiseStartHz = 30, bassRiseEndHz = 42, bassFallStartHz = 85,
                 bassFallEndHz = 110;

/** The bass is processed as a complex signal with at least this bandwidth. */
constexpr double bassBandwidthHz = 200;

/** A bin may lie this far from the mean of the bins within the reach on each side. */
constexpr double bassRippleDb = 1;
constexpr double bassReachHz = 12;
constexpr double maxBassStepDb = 6;

/** The envelope is smoothed over this fraction of the response's length on each side, up to a
    limit. Within that time the flattening is free to gather the energy, so a longer one pulses. */
constexpr double bassEnvelopeFraction = 0.025, longestBassEnvelopeSeconds = 0.04;

/** Changes fade in over this time after the onset, so that nothing comes before it. */
constexpr double bassFadeInSeconds = 0.008;

constexpr int numBassRounds = 12;

/** Returns the power of the channels, summed, and averaged over a reach on each side. */
std::vector<double> smoothedPowers(std::span<const Spectrum> channels, size_t reach)
{
    // The sums run backwards, so that a decay's faint end is not lost to rounding.
    const auto size = channels.front().size();
    std::vector<double> after(size + 1), powers(size);
    for (auto i = size; i-- > 0;)
    {
        after[i] = after[i + 1];
        for (const auto& channel : channels)
            after[i] += square<double>(channel[i].real()) + square<double>(channel[i].imag());
    }
    for (size_t i = 0; i < size; ++i)
    {
        const auto from = i - std::min(i, reach), to = std::min(i + reach + 1, size);
        powers[i] = (after[from] - after[to]) / static_cast<double>(to - from) + 1e-200;
    }
    return powers;
}

class BassFlattener
{
public:
    BassFlattener(std::span<Spectrum> spectra, const PaddedFft& paddedFft, double responseSeconds)
        : fft(std::bit_ceil(toSamples(paddedFft.seconds(), bassBandwidthHz))), window(fft.size()),
          fade(fft.size())
    {
        const auto rate = static_cast<double>(fft.size()) / paddedFft.seconds();
        for (size_t i = 0; i < fft.size(); ++i)
        {
            const auto hz = static_cast<double>(i) / paddedFft.seconds();
            window[i] =
                static_cast<float>(square(sineRise(hz, bassRiseStartHz, bassRiseEndHz)) *
                                   (1 - square(sineRise(hz, bassFallStartHz, bassFallEndHz))));
            const auto seconds = paddedFft.startSeconds() + static_cast<double>(i) / rate;
            fade[i] = static_cast<float>(
                square(sineRise(seconds, 0, bassFadeInSeconds) *
                       sineRise(responseSeconds - seconds, 0, responseSeconds / 4)));
        }

        for (const auto& spectrum : spectra)
        {
            auto& bins = original.emplace_back(fft.size());
            std::copy_n(spectrum.begin(), std::min(fft.size(), spectrum.size()), bins.begin());
            auto windowed = bins;
            for (size_t k = 0; k < fft.size(); ++k)
                windowed[k] *= window[k];
            fft.inverse(windowed.data(), bass.emplace_back(fft.size()).data());
        }
        changes.assign(spectra.size(), Spectrum(fft.size()));
        work = changes;
        envelopeReach =
            toSamples(std::min(bassEnvelopeFraction * responseSeconds, longestBassEnvelopeSeconds),
                      rate) +
            2;
        meanPowers = smoothedPowers(original, toSamples(bassReachHz, paddedFft.seconds()));
        envelope = smoothedPowers(bass, envelopeReach);
    }

    /** Returns what to add to each channel's lowest bins. */
    const std::vector<Spectrum>& run()
    {
        for (int round = 0; round < numBassRounds; ++round)
        {
            imposeMagnitude();
            imposeEnvelope();
        }
        return changes;
    }

private:
    void imposeMagnitude()
    {
        for (size_t k = 0; k < fft.size(); ++k)
        {
            if (window[k] == 0)
                continue;

            double power = 0;
            for (size_t c = 0; c < changes.size(); ++c)
                power += squaredMagnitude(original[c][k] + changes[c][k]);
            const auto db = powerToDb(power / meanPowers[k]);
            const auto stepDb = std::clamp(std::clamp(db, -bassRippleDb, bassRippleDb) - db,
                                           -maxBassStepDb, maxBassStepDb);
            const auto step = window[k] * static_cast<float>(dbToGain(stepDb) - 1);
            for (size_t c = 0; c < changes.size(); ++c)
                changes[c][k] += step * (original[c][k] + changes[c][k]);
        }
    }

    void imposeEnvelope()
    {
        for (size_t c = 0; c < changes.size(); ++c)
        {
            fft.inverse(changes[c].data(), work[c].data());
            for (size_t n = 0; n < fft.size(); ++n)
                work[c][n] += bass[c][n];
        }

        const auto found = smoothedPowers(work, envelopeReach);
        const auto scale = 1 / static_cast<float>(fft.size());
        for (size_t n = 0; n < fft.size(); ++n)
        {
            const auto gain = static_cast<float>(std::min(std::sqrt(envelope[n] / found[n]), 2.0));
            for (size_t c = 0; c < changes.size(); ++c)
                work[c][n] = scale * fade[n] * (gain * work[c][n] - bass[c][n]);
        }
        for (size_t c = 0; c < changes.size(); ++c)
            fft.forward(work[c].data(), changes[c].data());
    }

    ComplexFft fft;
    size_t envelopeReach = 0;
    std::vector<float> window, fade;

    /** The original and the changes are spectra. The bass and the work space are signals. */
    std::vector<Spectrum> original, changes, bass, work;
    std::vector<double> meanPowers, envelope;
};
} // namespace

void evenBass(std::span<Spectrum> channels, const PaddedFft& paddedFft, double responseSeconds,
              double amount)
{
    BassFlattener flattener(channels, paddedFft, responseSeconds);
    const auto& changes = flattener.run();

    // The changes are tapered, because a hard edge in the spectrum would ring.
    for (size_t k = 0; k < std::min(changes.front().size(), paddedFft.numBins()); ++k)
    {
        const auto hz = static_cast<double>(k) / paddedFft.seconds();
        const auto taper =
            square(sineRise(hz, 0, bassRiseStartHz) *
                   sineRise(bassBandwidthHz - hz, 0, bassBandwidthHz - bassFallEndHz));
        for (size_t c = 0; c < channels.size(); ++c)
            channels[c][k] += static_cast<float>(amount * taper) * changes[c][k];
    }
}
} // namespace tailfit
