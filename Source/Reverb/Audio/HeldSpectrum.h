#pragma once

#include "Dsp/Bands.h"
#include "Dsp/Fft.h"
#include "Dsp/Random.h"
#include "Reverb/Audio/SampleRing.h"

#include <array>

namespace tailfit
{
/** One captured spectrum a channel, and the endless run of frames that is made from it.

    Noise gets new random phases in every frame, so it never loops. A tone would waver that way, so
    its phase runs on at its own frequency. All channels turn alike, which keeps the image. Each
    function does about one transform's work, and is real-time. */
class HeldSpectrum
{
public:
    static constexpr size_t framesOverlapping = 4;

    HeldSpectrum(double sampleRate, size_t numChannels, size_t frameSize);

    /** A frame's window: half a sine. Captures use its square. */
    const std::vector<float>& window() const { return sine; }

    /** Starts the random phases over. */
    void reset() { random = Random(0); }

    /** Take every channel in order, from one start, then find the tones. */
    void capture(size_t channel, SampleRing& past, uint64_t start);
    void findTones();

    /** Call this once for each frame, then add every channel. */
    void turnPhases(uint64_t frameStart, const std::array<float, numOctaves>& gains);
    void addFrame(size_t channel, SampleRing& future, uint64_t frameStart);

private:
    struct Tone
    {
        size_t firstBin, endBin;
        double turnsPerSample;
    };

    RealFft fft;
    std::vector<float> sine, binOctaves, powers;
    std::array<Complex, 256> phasors{};
    std::vector<AlignedVector<Complex>> spectra;
    std::vector<Tone> tones;
    uint64_t captureStart = 0;
    Random random{0};

    AlignedVector<float> frame;
    AlignedVector<Complex> bins, turns;
};
} // namespace tailfit
