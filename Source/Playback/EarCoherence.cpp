#include "Playback/EarCoherence.h"

#include "Dsp/Maths.h"
#include "Dsp/PaddedFft.h"

#include <limits>

namespace tailfit
{
namespace
{
constexpr double lowestTrimmedHz = 125;
constexpr size_t numTrimmedOctaves = 6;

/** A larger change of coherence could be heard, in the part of an octave that needs none. */
constexpr double mostCoherenceTrim = 0.15;

/** Each octave's change reaches its neighbours' centres, so a round leaves an error for the next.
 */
constexpr int numTrimRounds = 4;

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

    std::vector<double> octavesOfBins(numBins, std::numeric_limits<double>::lowest());
    for (size_t k = 1; k < numBins; ++k)
        octavesOfBins[k] = std::log2(static_cast<double>(k) * headBinHz / lowestTrimmedHz);

    for (int round = 0; round < numTrimRounds; ++round)
        for (size_t octave = 0; octave < numTrimmedOctaves; ++octave)
        {
            const auto distanceOf = [&](size_t k)
            { return std::abs(octavesOfBins[k] - static_cast<double>(octave)); };

            double wanted = 0, count = 0, shared = 0, opposed = 0;
            for (size_t k = 0; k < numBins; ++k)
                if (distanceOf(k) < 0.5)
                {
                    wanted += head.diffuse[k].coherence;
                    count += 1;
                    shared += (1 + field[k].coherence) * tail[k];
                    opposed += (1 - field[k].coherence) * twin[k];
                }
            if (!(shared + opposed > 0))
                continue;

            const auto error = wanted / count - (shared - opposed) / (shared + opposed);
            for (size_t k = 0; k < numBins; ++k)
            {
                const double own = head.diffuse[k].coherence;
                field[k].coherence = static_cast<float>(
                    std::clamp(field[k].coherence + error * std::max(1 - distanceOf(k), 0.0),
                               std::max(own - mostCoherenceTrim, -1.0),
                               std::min(own + mostCoherenceTrim, 1.0)));
            }
        }
    return field;
}
} // namespace tailfit
