#pragma once

#include "Player/Audio/AudioBlock.h"
#include "Player/Audio/SampleRing.h"

namespace tailfit
{
/** A delay line that changes its time by crossfading between two taps, so that the pitch never
    bends. A crossfade in progress finishes before the next one starts towards the newest time.
    Every function but the constructor is real-time. */
class PreDelay
{
public:
    PreDelay(double sampleRate, size_t numChannels);

    void setSeconds(double seconds);

    /** Clears the delay line, and jumps to the time that was set. */
    void reset();

    void process(const AudioBlock& audio, size_t count);

private:
    double rate;
    size_t fadeLength, fadePosition = 0;
    size_t wantedDelay = 0, delay = 0, earlierDelay = 0;
    uint64_t position = 0;
    std::vector<SampleRing> lines;
};
} // namespace tailfit
