#pragma once

#include "Dsp/Bands.h"
#include "Dsp/Fft.h"
#include "Dsp/Random.h"
#include "Player/Audio/SampleRing.h"

#include <array>

namespace tailfit
{
/** One captured spectrum for each channel, from which any number of frames can be synthesised.

    Noise bins get new random phases in every frame, so the sound never repeats. That would make
    a tone waver, so a tone's phase advances at its own frequency, as in a phase vocoder. All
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
        findTones(). */
    void capture(size_t channel, SampleRing& history, uint64_t start);
    void findTones();

    /** For each frame, call rotatePhases() once and then addFrame() for every channel. */
    void rotatePhases(uint64_t frameStart, const std::array<float, numOctaves>& gains);
    void addFrame(size_t channel, SampleRing& overlapAdd, uint64_t frameStart);

private:
    struct Tone
    {
        size_t firstBin, endBin;
        double cyclesPerSample;
    };

    RealFft fft;
    std::vector<float> sine, binOctaves, powers;
    std::array<Complex, 256> phasors{};
    std::vector<AlignedVector<Complex>> spectra;
    std::vector<Tone> tones;
    uint64_t captureStart = 0;
    Random random{0};

    AlignedVector<float> frame;
    AlignedVector<Complex> bins, rotations;
};
} // namespace tailfit
