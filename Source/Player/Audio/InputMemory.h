#pragma once

#include "Dsp/Fft.h"
#include "Player/Audio/AudioBlock.h"
#include "Player/Audio/SampleRing.h"
#include "Player/Audio/Tones.h"

namespace tailfit
{
/** The last second of sound that went into the reverb, from which a freeze takes its pitches.

    A room that is filling or dying away blurs each note by some hertz, but its input holds the
   exact ones. Recording pauses while the input is negligible, so a chord is remembered for the
   whole of its tail. Every function but the constructor is real-time. */
class InputMemory
{
public:
    InputMemory(double sampleRate, size_t numSends);

    void reset();
    void write(const AudioBlock& sends, size_t count);

    /** Ends a tick, in which the reverb had this energy. */
    void tick(float wetEnergy);

    /** Whether the input has fallen far below its peak since the reverb was last silent. */
    bool hasFaded() const;

    /** Call this while the reverb is silent, so that the next sound starts afresh. */
    void forget();

    size_t lengthInTicks() const { return memoryTicks; }

    /** Whether the input has kept its level for the last half second. */
    bool isSustained() const;

    /** Call analyse() for every send in order, and then tones(). Each costs about one FFT. */
    size_t numSends() const { return rings.size(); }
    void analyse(size_t send);

    /** Their bins are those of an FFT of this size at the full sample rate. */
    std::span<const TonePeak> tones(size_t fftSize);

private:
    /** The mean energy of so many ticks, which end so many ticks ago. */
    float meanEnergy(size_t count, size_t ticksAgo = 0) const;

    size_t decimation;
    RealFft fft;
    std::vector<SampleRing> rings;
    std::span<const float> window;
    std::vector<float> powers, tickEnergies;
    size_t memoryTicks;
    AlignedVector<float> frame;
    AlignedVector<Complex> bins;
    std::vector<TonePeak> peaks;

    AudioBlock present;
    size_t intoTick = 0;
    uint64_t numTicks = 0, position = 0;
    float recentEnergy = 0, peakEnergy = 0;
};
} // namespace tailfit
