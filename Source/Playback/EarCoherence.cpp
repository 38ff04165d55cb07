#include "Playback/EarCoherence.h"

#include "Dsp/Maths.h"
#include "Dsp/PaddedFft.h"
#include "Head/BandCues.h"

namespace tailfit
{
namespace
{
/** A larger change of coherence could be heard, in the part of an octave that needs none. */
constexpr double mostCoherenceTrim = 0.2;

/** A trim falls to nothing at the next octaves' centres, so a round mends about two thirds. More
    rounds would follow the chance of one short stretch of the tail. */
constexpr int numTrimRounds = 2;

/** The start of the late sound holds most of its energy, and the rest is not read. */
constexpr double longestReadSeconds = 0.4, lateFadeSeconds = 0.004;

std::vector<double> latePowers(const Signal& signal, size_t channel, double lateSeconds,
                               size_t numBins)
{
    const auto rate = signal.sampleRate;
    const auto first =
        std::min(toSamples(lateSeconds - lateFadeSeconds, rate), signal.numSamples());
    const auto samples = std::span(signal.channels[channel]).subspan(first);
    std::vector<float> late(std::min(toSamples(longestReadSeconds, rate), samples.size()));
    for (size_t n = 0; n < late.size(); ++n)
    {
        const auto seconds = static_cast<double>(n) / rate;
        late[n] = samples[n] * static_cast<float>(square(sineRise(seconds, 0, 2 * lateFadeSeconds) *
                                                         sineRise(longestReadSeconds - seconds, 0,
                                                                  10 * lateFadeSeconds)));
    }

    const PaddedFft fft(rate, 0, longestReadSeconds);
    const auto spectrum = fft.transform(late);
    std::vector<double> powers(numBins);
    for (size_t k = 0; k < spectrum.size(); ++k)
        if (const auto bin = toSamples(static_cast<double>(k), 1 / (fft.seconds() * headBinHz));
            bin < numBins)
            powers[bin] += square<double>(spectrum[k].real()) + square<double>(spectrum[k].imag());
    return powers;
}
} // namespace

std::vector<Head::Diffuse> diffuseFieldFor(const Head& head, const Signal& tailAndTwin,
                                           double lateSeconds)
{
    auto field = head.diffuse;
    const auto numBins =
        std::min(field.size(), toSamples(tailAndTwin.sampleRate / 2, 1 / headBinHz));
    const auto tail = latePowers(tailAndTwin, 0, lateSeconds, numBins);
    const auto twin = latePowers(tailAndTwin, 1, lateSeconds, numBins);

    std::array<double, numCoherenceOctaves> trims{};
    for (int round = 0; round < numTrimRounds; ++round)
        for (size_t octave = 0; octave < trims.size(); ++octave)
        {
            const auto centreBin =
                std::ldexp(lowestCoherenceOctaveHz / headBinHz, static_cast<int>(octave));
            const auto first = toSamples(0.5, centreBin);
            const auto end = std::min(toSamples(2, centreBin), numBins);
            double flat = 0, weights = 0, shared = 0, opposed = 0;
            for (auto k = first; k < end; ++k)
            {
                const auto weight = octaveFilterPower(static_cast<double>(k) / centreBin);
                flat += weight * head.diffuse[k].coherence;
                weights += weight;
                shared += weight * (1 + field[k].coherence) * tail[k];
                opposed += weight * (1 - field[k].coherence) * twin[k];
            }
            if (!(shared + opposed > 0))
                continue;

            // An octave's coherence is stated for a flat spectrum, or for that of the measurement.
            const auto wanted = (flat / weights + head.measuredCoherences[octave]) / 2;
            const auto step =
                std::clamp(wanted - (shared - opposed) / (shared + opposed),
                           -mostCoherenceTrim - trims[octave], mostCoherenceTrim - trims[octave]);
            trims[octave] += step;
            for (auto k = first; k < end; ++k)
                field[k].coherence = static_cast<float>(std::clamp(
                    field[k].coherence + step * octaveTrimShare(static_cast<double>(k) / centreBin),
                    -1.0, 1.0));
        }
    return field;
}
} // namespace tailfit
