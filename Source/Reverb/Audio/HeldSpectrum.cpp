#include "Reverb/Audio/HeldSpectrum.h"

#include <numeric>

namespace tailfit
{
namespace
{
/** A tone's peak stands 18 dB over the quieter side of its surroundings, which noise seldom does.
 */
constexpr float toneProminence = 64;
constexpr size_t toneHalfWidth = 3, numSurroundingBins = 8;

/** What both windows and the overlap make of frames with random phases, and of frames in step. */
const double noiseFrameGain = std::sqrt(0.375 * HeldSpectrum::framesOverlapping / 2);
constexpr double toneFrameGain = HeldSpectrum::framesOverlapping * 4 / (3 * pi);

/** With this lead on the tone that it replaces, a held tone keeps its level as it takes over. */
constexpr double toneLeadTurns = 0.2;
} // namespace

HeldSpectrum::HeldSpectrum(double sampleRate, size_t numChannels, size_t frameSize)
    : fft(frameSize), sine(frameSize), binOctaves(fft.numBins()), powers(fft.numBins()),
      spectra(numChannels, AlignedVector<Complex>(fft.numBins())), frame(frameSize),
      bins(fft.numBins()), turns(fft.numBins())
{
    const auto size = static_cast<double>(frameSize);
    for (size_t n = 0; n < frameSize; ++n)
        sine[n] = static_cast<float>(std::sin(pi * (static_cast<double>(n) + 0.5) / size));

    for (size_t k = 1; k < binOctaves.size(); ++k)
    {
        const auto octave =
            std::log2(static_cast<double>(k) * sampleRate / size / octaveCentreHz(0));
        binOctaves[k] = static_cast<float>(std::clamp(octave, 0.0, numOctaves - 1.001));
    }

    const auto step = twoPi / static_cast<double>(phasors.size());
    for (size_t i = 0; i < phasors.size(); ++i)
        phasors[i] = Complex(std::polar(1 / noiseFrameGain, step * static_cast<double>(i)));
    tones.reserve(fft.numBins() / 2);
}

void HeldSpectrum::capture(size_t channel, SampleRing& past, uint64_t start)
{
    const auto scale = 1 / static_cast<float>(fft.size());
    past.forEach(start, fft.size(),
                 [&](float sample, size_t n) { frame[n] = sample * square(sine[n]) * scale; });
    fft.forward(frame.data(), spectra[channel].data());

    captureStart = start;
    for (size_t k = 0; k < powers.size(); ++k)
        powers[k] = (channel == 0 ? 0 : powers[k]) + squaredMagnitude(spectra[channel][k]);
}

void HeldSpectrum::findTones()
{
    const auto meanPower = [this](size_t first, size_t end)
    { return std::reduce(&powers[first], &powers[end]) / static_cast<float>(end - first); };

    tones.clear();
    constexpr auto reach = toneHalfWidth + numSurroundingBins;
    for (auto k = toneHalfWidth + 1; k + reach + 1 < powers.size(); ++k)
    {
        auto first = k - toneHalfWidth;
        const auto end = k + toneHalfWidth + 1;
        if (powers[k] <= powers[k - 1] || powers[k] < powers[k + 1] ||
            powers[k] <= toneProminence * std::min(meanPower(k - std::min(k, reach), first),
                                                   meanPower(end, k + reach + 1)))
            continue;

        // Under a Hann window, three magnitudes give a steady tone's offset from its bin exactly.
        const double below = std::sqrt(powers[k - 1]), above = std::sqrt(powers[k + 1]);
        const auto offset = 2 * (above - below) / (below + 2 * std::sqrt(powers[k]) + above);

        if (!tones.empty() && tones.back().endBin > first)
            first = tones.back().endBin = (tones.back().endBin + first) / 2;
        tones.push_back(
            {first, end, (static_cast<double>(k) + offset) / static_cast<double>(fft.size())});
    }
}

void HeldSpectrum::turnPhases(uint64_t frameStart, const std::array<float, numOctaves>& gains)
{
    // The first and last bins stay 0: they are real, and a held offset would be no use.
    for (size_t k = 1; k + 1 < turns.size(); ++k)
        turns[k] = phasors[random.bits() % phasors.size()];

    for (const auto& tone : tones)
    {
        const auto elapsed = tone.turnsPerSample * static_cast<double>(frameStart - captureStart);
        const auto angle = twoPi * (elapsed - std::floor(elapsed) + toneLeadTurns);
        std::fill(&turns[tone.firstBin], &turns[tone.endBin],
                  Complex(std::polar(1 / toneFrameGain, angle)));
    }

    for (size_t k = 0; k < turns.size(); ++k)
    {
        const auto octave = static_cast<size_t>(binOctaves[k]);
        const auto above = binOctaves[k] - static_cast<float>(octave);
        turns[k] *= (1 - above) * gains[octave] + above * gains[octave + 1];
    }
}

void HeldSpectrum::addFrame(size_t channel, SampleRing& future, uint64_t frameStart)
{
    for (size_t k = 0; k < bins.size(); ++k)
        bins[k] = multiply(spectra[channel][k], turns[k]);
    fft.inverse(bins.data(), frame.data());
    future.forEach(frameStart, fft.size(),
                   [&](float& sample, size_t n) { sample += frame[n] * sine[n]; });
}
} // namespace tailfit
