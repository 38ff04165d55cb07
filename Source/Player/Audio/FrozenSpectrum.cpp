#include "Player/Audio/FrozenSpectrum.h"

#include <numeric>

namespace tailfit
{
namespace
{
/** A peak counts as a tone if its power is 18 dB above the mean of the surrounding bins on its
    quieter side, which seldom happens in noise. The widths are in bins. Wider ones give a steadier
    mean, but miss tones that have close neighbours. */
constexpr float toneProminence = 64;
constexpr size_t toneHalfWidth = 3, numSurroundingBins = 8;

/** The gain of windowing and overlap-add, for frames with random phases and for frames with
    coherent phases. The mean square of a Hann window is 0.375, and the mean of sin^3 is 4 / (3
    pi). */
const double noiseFrameGain = std::sqrt(0.375 * FrozenSpectrum::overlapFactor / 2);
constexpr double toneFrameGain = FrozenSpectrum::overlapFactor * 4 / (3 * pi);

/** The frozen tone leads the original by this fraction of a cycle, so that their sum keeps its
    level during the crossfade. */
constexpr double toneLeadCycles = 0.2;
} // namespace

FrozenSpectrum::FrozenSpectrum(double sampleRate, size_t numChannels, size_t frameSize)
    : fft(frameSize), sine(frameSize), binOctaves(fft.numBins()), powers(fft.numBins()),
      spectra(numChannels, AlignedVector<Complex>(fft.numBins())), frame(frameSize),
      bins(fft.numBins()), rotations(fft.numBins())
{
    const auto size = static_cast<double>(frameSize);
    for (size_t n = 0; n < frameSize; ++n)
        sine[n] = static_cast<float>(std::sin(pi * (static_cast<double>(n) + 0.5) / size));

    for (size_t k = 1; k < binOctaves.size(); ++k)
    {
        const auto octave =
            std::log2(static_cast<double>(k) * sampleRate / size / octaveCentreHz(0));

        // The limit is just below the last octave, because rotatePhases() also reads the next one.
        binOctaves[k] = static_cast<float>(std::clamp(octave, 0.0, numOctaves - 1.001));
    }

    const auto step = twoPi / static_cast<double>(phasors.size());
    for (size_t i = 0; i < phasors.size(); ++i)
        phasors[i] = Complex(std::polar(1 / noiseFrameGain, step * static_cast<double>(i)));
    tones.reserve(fft.numBins() / 2);
}

void FrozenSpectrum::capture(size_t channel, SampleRing& history, uint64_t start)
{
    const auto scale = 1 / static_cast<float>(fft.size());
    history.forEach(start, fft.size(),
                    [&](float sample, size_t n) { frame[n] = sample * square(sine[n]) * scale; });
    fft.forward(frame.data(), spectra[channel].data());

    captureStart = start;
    for (size_t k = 0; k < powers.size(); ++k)
        powers[k] = (channel == 0 ? 0 : powers[k]) + squaredMagnitude(spectra[channel][k]);
}

void FrozenSpectrum::findTones()
{
    const auto meanPower = [this](size_t first, size_t end)
    { return std::reduce(&powers[first], &powers[end]) / static_cast<float>(end - first); };

    tones.clear();
    constexpr auto searchHalfWidth = toneHalfWidth + numSurroundingBins;
    for (auto k = toneHalfWidth + 1; k + searchHalfWidth + 1 < powers.size(); ++k)
    {
        auto first = k - toneHalfWidth;
        const auto end = k + toneHalfWidth + 1;
        if (powers[k] <= powers[k - 1] || powers[k] < powers[k + 1] ||
            powers[k] <=
                toneProminence * std::min(meanPower(k - std::min(k, searchHalfWidth), first),
                                          meanPower(end, k + searchHalfWidth + 1)))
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

void FrozenSpectrum::rotatePhases(uint64_t frameStart, const std::array<float, numOctaves>& gains)
{
    // The DC and Nyquist bins stay 0, because they must be real and neither is audible.
    for (size_t k = 1; k + 1 < rotations.size(); ++k)
        rotations[k] = phasors[random.bits() % phasors.size()];

    for (const auto& tone : tones)
    {
        const auto elapsed = tone.cyclesPerSample * static_cast<double>(frameStart - captureStart);
        const auto angle = twoPi * (elapsed - std::floor(elapsed) + toneLeadCycles);
        std::fill(&rotations[tone.firstBin], &rotations[tone.endBin],
                  Complex(std::polar(1 / toneFrameGain, angle)));
    }

    for (size_t k = 0; k < rotations.size(); ++k)
    {
        const auto octave = static_cast<size_t>(binOctaves[k]);
        const auto above = binOctaves[k] - static_cast<float>(octave);
        rotations[k] *= (1 - above) * gains[octave] + above * gains[octave + 1];
    }
}

void FrozenSpectrum::addFrame(size_t channel, SampleRing& overlapAdd, uint64_t frameStart)
{
    for (size_t k = 0; k < bins.size(); ++k)
        bins[k] = multiply(spectra[channel][k], rotations[k]);
    fft.inverse(bins.data(), frame.data());
    overlapAdd.forEach(frameStart, fft.size(),
                       [&](float& sample, size_t n) { sample += frame[n] * sine[n]; });
}
} // namespace tailfit
