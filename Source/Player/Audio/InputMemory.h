#pragma once

#include "Dsp/VectorLoops.h"
#include "Player/Audio/AudioBlock.h"
#include "Player/Audio/SampleRing.h"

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

    /** The number of input samples to each one that is kept, and the most that are kept. */
    static size_t decimationAt(double sampleRate);
    static size_t capacityAt(double sampleRate);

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

    size_t numSends() const { return rings.size(); }

    /** Copies what is kept of one send, oldest first. Returns the number of samples. */
    size_t read(size_t send, float* samples) const;

private:
    /** The mean energy of so many ticks, which end so many ticks ago. */
    float meanEnergy(size_t count, size_t ticksAgo = 0) const;

    const VectorLoops& loops = vectorLoops();
    size_t decimation, memoryTicks;
    std::vector<SampleRing> rings;
    std::vector<float> tickEnergies;

    AudioBlock present;
    size_t intoTick = 0;
    uint64_t numTicks = 0, position = 0;
    float recentEnergy = 0, peakEnergy = 0;
};
} // namespace tailfit
