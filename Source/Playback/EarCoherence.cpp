#include "Playback/EarCoherence.h"

#include "Dsp/Maths.h"
#include "Dsp/PaddedFft.h"

namespace tailfit
{
namespace
{
constexpr double lowestTrimmedHz = 125;
constexpr size_t numTrimmedOctaves = 6;

/** A larger change of coherence could be heard, in the part of an octave that needs none. */
constexpr double mostCoherenceTrim = 0.15;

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

    // Each change falls to nothing at the next octaves' centres, and so mends about two thirds.
    // Mending all would follow the chance of one short stretch of the tail.
    for (size_t octave = 0; octave < numTrimmedOctaves; ++octave)
    {
        const auto centreBin = std::ldexp(lowestTrimmedHz / headBinHz, static_cast<int>(octave));
        const auto end = std::min(toSamples(2, centreBin), numBins);
        double wanted = 0, weights = 0, shared = 0, opposed = 0;
        for (auto k = toSamples(0.5, centreBin); k < end; ++k)
        {
            // The power gain of a third-order Butterworth octave filter.
            const auto ratio = static_cast<double>(k) / centreBin;
            const auto weight = 1 / (1 + 8 * std::pow(ratio - 1 / ratio, 6));
            const double own = head.diffuse[k].coherence;
            wanted += weight * own;
            weights += weight;
            shared += weight * (1 + own) * tail[k];
            opposed += weight * (1 - own) * twin[k];
        }
        if (!(shared + opposed > 0))
            continue;

        const auto trim = std::clamp(wanted / weights - (shared - opposed) / (shared + opposed),
                                     -mostCoherenceTrim, mostCoherenceTrim);
        for (auto k = toSamples(0.5, centreBin); k < end; ++k)
        {
            const auto share = 1 - std::abs(std::log2(static_cast<double>(k) / centreBin));
            field[k].coherence = static_cast<float>(
                std::clamp(field[k].coherence + trim * std::max(share, 0.0), -1.0, 1.0));
        }
    }
    return field;
}
} // namespace tailfit
