#include "Player/Audio/FrozenSpectrum.h"

namespace tailfit
{
namespace
{
/** The gain of windowing and overlap-add, for frames with random phases and for frames with
    coherent phases. The mean square of a Hann window is 0.375, and the mean of sin^3 is 4 / (3
    pi). */
const double noiseFrameGain = std::sqrt(0.375 * FrozenSpectrum::overlapFactor / 2);
constexpr double toneFrameGain = FrozenSpectrum::overlapFactor * 4 / (3 * pi);
} // namespace

FrozenSpectrum::FrozenSpectrum(double sampleRate, size_t numChannels, size_t frameSize)
    : fft(frameSize), sine(frameSize), binOctaves(fft.numBins()), powers(fft.numBins()),
      toneGains(fft.numBins()), spectra(numChannels, AlignedVector<Complex>(fft.numBins())),
      tones(numChannels, fft.numBins()), frame(frameSize), bins(fft.numBins()),
      rotations(fft.numBins())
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

void FrozenSpectrum::rotatePhases(uint64_t frameStart, const std::array<float, numOctaves>& gains)
{
    // The DC and Nyquist bins stay 0, because they must be real and neither is audible.
    for (size_t k = 1; k + 1 < rotations.size(); ++k)
        rotations[k] = phasors[random.bits() % phasors.size()];

    for (size_t k = 0; k < rotations.size(); ++k)
    {
        const auto octave = static_cast<size_t>(binOctaves[k]);
        const auto above = binOctaves[k] - static_cast<float>(octave);
        const auto gain = (1 - above) * gains[octave] + above * gains[octave + 1];
        rotations[k] *= gain;
        toneGains[k] = gain * static_cast<float>(1 / toneFrameGain);
    }
    tones.advanceTo(static_cast<double>(frameStart - captureStart) /
                        static_cast<double>(fft.size()),
                    toneGains);
}

void FrozenSpectrum::addFrame(size_t channel, SampleRing& overlapAdd, uint64_t frameStart)
{
    for (size_t k = 0; k < bins.size(); ++k)
        bins[k] = multiply(spectra[channel][k], rotations[k]);
    tones.addTo(channel, bins);
    fft.inverse(bins.data(), frame.data());
    overlapAdd.forEach(frameStart, fft.size(),
                       [&](float& sample, size_t n) { sample += frame[n] * sine[n]; });
}
} // namespace tailfit
