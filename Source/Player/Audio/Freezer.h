#pragma once

#include "Player/Audio/AudioBlock.h"
#include "Player/Audio/FrozenSpectrum.h"
#include "Player/Audio/InputSpectrum.h"
#include "Player/Audio/Reserve.h"

namespace tailfit
{
using OctaveSeconds = std::array<double, numOctaves>;

/** A spectral freeze, which sustains the reverb's sound indefinitely without a feedback loop.

    It captures the spectrum of the last quarter second, and resynthesises it by overlap-add, at the
   pitches that the input had. On release, each octave decays with the room's T60. Each frame is
   computed in advance, one step in each tick, to keep the load even. Every function but the
   constructor and allocate() is real-time. */
class Freezer
{
public:
    Freezer(double sampleRate, size_t numSends, size_t channelCount);

    /** Gets the memory that the first freeze would otherwise take from a Reserve. */
    void allocate() { synthesis.make(); }

    /** If the reverb is silent, the freeze waits until the next sound has built up. */
    void setHeld(bool shouldHold) { isWanted = shouldHold; }
    void setReleaseTimes(const OctaveSeconds& t60Seconds) { releaseSeconds = t60Seconds; }
    void reset();

    /** True while the frozen sound has wholly replaced the convolver's. When this turns false
        the convolver's output is passed at once, so it must restart from silence. */
    bool isFullyFrozen() const { return phase == Phase::holding; }

    /** The time by which a release may outlast its decay times. It is 0 while nothing is frozen. */
    double lagSeconds() const;

    void tick();

    /** Takes the convolver's input, and changes its output. */
    void process(const AudioBlock& sends, const AudioBlock& wet, size_t count);

private:
    enum class Phase
    {
        idle,
        fadingIn,
        holding,
        releasing,
        endingLastFrame
    };

    /** What is needed only from the first freeze on. */
    struct Synthesis : Reserve::Item
    {
        explicit Synthesis(const Reserve::Format& format);

        FrozenSpectrum spectrum;
        InputSpectrum inputSpectrum;
        std::vector<SampleRing> overlapAdd;

        /** The fade-out of the convolver's output while the first frames build up. */
        std::vector<float> fadeOutGains;
    };

    bool isMakingFrames() const { return phase != Phase::idle && phase != Phase::endingLastFrame; }
    void measureLastTick();
    bool isReadyToCapture() const;
    double wetEnergy(size_t quartersAgo) const;
    void startFrame();
    void continueFrame();
    float levelCorrectionGain() const;
    void fadeOctaves();

    const VectorLoops& loops = vectorLoops();
    double rate;
    size_t numChannels, leadSamples, hopSamples, frameSamples;
    InputMemory input;
    std::vector<SampleRing> history;
    Reserved<Synthesis> synthesis;

    /** A ring buffer with the energy of each tick during the last frame length. */
    std::vector<float> tickEnergies;
    size_t numSoundingTicks = 0;

    Phase phase = Phase::idle;
    bool isWanted = false, isCapturing = false;

    /** Whether the freeze was wanted before a sound, or in the first half second of one that goes
        on. */
    bool isArmed = false;
    uint64_t position = 0, frameStart = 0, fadeInStart = 0;
    size_t ticksIntoFrame = 0;
    OctaveSeconds releaseSeconds{};
    std::array<float, numOctaves> octaveGains{};
};
} // namespace tailfit
