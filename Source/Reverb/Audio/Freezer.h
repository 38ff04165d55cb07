#pragma once

#include "Dsp/Bands.h"
#include "Dsp/Fft.h"
#include "Dsp/Random.h"
#include "Reverb/Audio/Chunk.h"
#include "Reverb/Audio/SampleRing.h"

namespace tailfit
{
using OctaveSeconds = std::array<double, numOctaves>;

/** Holds the sound of the reverb for as long as wanted.

    It takes one spectrum of the last quarter second, and plays overlapping frames of it, each with
    new random phases, so the sound neither loops nor feeds back. All channels share the phases,
    which keeps the image. Once released, the frames die away at the room's own rates.

    A frame is made ahead of its time, one channel a tick. Real-time once constructed. */
class Freezer
{
public:
    Freezer(double sampleRate, size_t numChannels);

    /** With nothing to hold, it waits for the next sound. */
    void setHeld(bool shouldHold) { isWanted = shouldHold; }
    void setReleaseTimes(const OctaveSeconds& t60Seconds) { releaseSeconds = t60Seconds; }
    void reset();

    /** True once the held sound has wholly replaced the reverb's. When this turns false the reverb
        is let through at once, so it must start from silence. */
    bool hasTakenOver() const { return phase == Phase::holding; }

    /** How long a release may go on beyond its decay times. 0 while nothing is held. */
    double lagSeconds() const;

    void tick();
    void process(const Chunk& wet, size_t count);

private:
    enum class Phase
    {
        idle,
        takingOver,
        holding,
        releasing,
        endingLastFrame
    };

    struct Channel
    {
        SampleRing past, future;
        AlignedVector<Complex> spectrum;
    };

    void noteLastTick();
    void startFrame();
    void startCapture();
    void fadeOctaves();
    void choosePhases();
    void capture(Channel& channel);
    void addFrame(Channel& channel);

    double rate;
    size_t leadSamples, hopSamples;
    RealFft fft;
    std::vector<Channel> channels;
    std::vector<float> window, binOctaves;
    std::array<Complex, 256> phasors{};
    AlignedVector<float> frame;
    AlignedVector<Complex> bins, binFactors;

    /** Of each tick of the last frame length, in a ring. */
    std::vector<float> tickEnergies;
    size_t numSoundingTicks = 0;

    Phase phase = Phase::idle;
    bool isWanted = false, isCapturing = false;
    uint64_t position = 0, frameStart = 0, takeOverStart = 0;
    size_t ticksIntoFrame = 0;
    float captureGain = 1;
    OctaveSeconds releaseSeconds{};
    std::array<float, numOctaves + 1> octaveGains{};
    Random random{0};
};
} // namespace tailfit
