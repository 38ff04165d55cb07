#include "Playback/Levelling.h"

#include "Dsp/Fft.h"
#include "Dsp/Maths.h"
#include "Dsp/VectorLoops.h"
#include "Space/Channels.h"

#include <bit>

namespace tailfit
{
namespace
{
/** The corner of the high shelf that matches the filter of ITU-R BS.1770. */
constexpr double kWeightingShelfHz = 1681.97;

/** The corner of the high-pass that matches the filter of ITU-R BS.1770. */
constexpr double kWeightingHighPassHz = 38.135;

/** A block this far below the whole response is left out of its loudness. */
constexpr double negligibleBlockDb = -60;

constexpr double loudnessLowHz = 20, loudnessHighHz = 20000;

/** Returns the power density of pink noise after the analogue prototype of the K-weighting
    filter. */
double kWeightedPinkDensity(double hz)
{
    const auto shelf = square(hz / kWeightingShelfHz), lows = square(hz / kWeightingHighPassHz);
    const auto treble = dbToGain(4);
    return (square(1 - treble * shelf) + 2 * treble * shelf) / (1 + shelf * shelf) *
           square(lows / (1 + lows)) / hz;
}

double pinkWeightIntegral()
{
    constexpr int numSteps = 400;
    const auto step = std::log(loudnessHighHz / loudnessLowHz) / numSteps;
    double sum = 0;
    for (int i = 0; i < numSteps; ++i)
    {
        const auto hz = loudnessLowHz * std::exp((i + 0.5) * step);
        sum += kWeightedPinkDensity(hz) * hz * step;
    }
    return sum;
}

} // namespace

double pinkWeight(double hz)
{
    static const auto whole = pinkWeightIntegral();
    return hz >= loudnessLowHz && hz <= loudnessHighHz ? kWeightedPinkDensity(hz) / whole : 0;
}

std::pair<size_t, double> loudnessChannels(Layout layout, size_t numChannels)
{
    if (isAmbisonic(layout))
        return {1, square(harmonicChannel(layout, 0).gain)};
    if (!layout.as<Speakers>() && !layout.as<TrueStereo>())
        return {numChannels, static_cast<double>(numChannels)};
    return {numChannels, 2};
}

double pinkLoudness(const Signal& response, Layout layout)
{
    // The weighting is smooth, so the power spectra of quarter-second blocks can simply be summed.
    const RealFft fft(std::bit_ceil(toSamples(0.25, response.sampleRate)));
    const auto binHz = response.sampleRate / static_cast<double>(fft.size());
    const auto firstBin = static_cast<size_t>(std::ceil(loudnessLowHz / binHz));
    std::vector<double> powers(
        std::min(static_cast<size_t>(loudnessHighHz / binHz), fft.numBins()));

    AlignedVector<float> block(fft.size());
    AlignedVector<Complex> bins(fft.numBins());
    const auto [numChannels, unity] = loudnessChannels(layout, response.numChannels());
    for (size_t c = 0; c < numChannels; ++c)
    {
        const auto& samples = response.channels[c];
        const auto negligible = dbToPower(negligibleBlockDb) *
                                vectorLoops().sumOfSquares(samples.data(), samples.size());
        for (size_t start = 0; start < samples.size(); start += block.size())
        {
            const auto count = std::min(block.size(), samples.size() - start);
            if (vectorLoops().sumOfSquares(&samples[start], count) < negligible)
                continue;

            std::fill(std::copy_n(&samples[start], count, block.begin()), block.end(), 0.0f);
            fft.forward(block.data(), bins.data());
            for (auto k = firstBin; k < powers.size(); ++k)
                powers[k] += square<double>(bins[k].real()) + square<double>(bins[k].imag());
        }
    }

    double sum = 0;
    for (auto k = firstBin; k < powers.size(); ++k)
        sum += powers[k] * pinkWeight(binHz * static_cast<double>(k));
    return sum * binHz / unity;
}

double levellingGain(double reverberantLoudness, double directLoudness)
{
    const auto loudness =
        std::max(reverberantLoudness, directLoudness * dbToPower(-maxLevelledDirectDb));
    return loudness > 1e-24 ? 1 / std::sqrt(loudness) : 1;
}
} // namespace tailfit
