#pragma once

#include "Dsp/Bands.h"
#include "Dsp/Fft.h"
#include "Dsp/Random.h"
#include "Player/Audio/FrozenTones.h"
#include "Player/Audio/SampleRing.h"

#include <array>

namespace tailfit
{
/** One captured spectrum for each channel, from which any number of frames can be synthesised.

    Noise bins get new random phases in every frame, so the sound never repeats. That would make
    a tone waver, so the tones are taken out and played as sinusoids. All
    channels get the same phase rotation, which preserves the spatial image. Each function costs
    about one FFT, and is real-time. */
class FrozenSpectrum
{
public:
    static constexpr size_t overlapFactor = 4;

    FrozenSpectrum(double sampleRate, size_t numChannels, size_t frameSize);

    /** The synthesis window, half a period of a sine. The analysis window is its square, a Hann
        window. */
    const std::vector<float>& window() const { return sine; }

    /** Restarts the sequence of random phases. */
    void reset() { random = Random(0); }

    /** Call capture() for every channel in order, with the same start, and then call
        chooseTones(). */
    void capture(size_t channel, SampleRing& history, uint64_t start);
    void chooseTones(std::span<const TonePeak> inputTones) { tones.choose(inputTones, powers); }

    /** For each frame, call rotatePhases() once and then addFrame() for every channel. Before a
        channel's first frame, call extractTones(). */
    void extractTones(size_t channel) { tones.extract(channel, spectra[channel]); }
    void rotatePhases(uint64_t frameStart, const std::array<float, numOctaves>& gains);
    void addFrame(size_t channel, SampleRing& overlapAdd, uint64_t frameStart);

private:
    RealFft fft;
    std::vector<float> sine, binOctaves, powers, toneGains;
    std::array<Complex, 256> phasors{};
    std::vector<AlignedVector<Complex>> spectra;
    FrozenTones tones;
    uint64_t captureStart = 0;
    Random random{0};

    AlignedVector<float> frame;
    AlignedVector<Complex> bins, rotations;
};
} // namespace tailfit
