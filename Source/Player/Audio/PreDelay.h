#pragma once

#include "Player/Audio/AudioBlock.h"
#include "Player/Audio/Reserve.h"
#include "Player/Audio/SampleRing.h"

namespace tailfit
{
/** A delay line that changes its time by crossfading between two taps, so that the pitch never
    bends. A crossfade in progress finishes before the next one starts towards the newest time.

    The line covers the Pre-delay control. A note length that is longer adds an extension, and is
    taken up once that has filled. Every function but the constructor and allocateFor() is
    real-time. */
class PreDelay
{
public:
    PreDelay(double sampleRate, size_t numChannels);

    /** Gets the memory that this time would otherwise take from a Reserve. */
    void allocateFor(double seconds);
    void setSeconds(double seconds);

    /** Clears the delay line, and jumps to the time that was set. */
    void reset();

    void process(const AudioBlock& audio, size_t count);

private:
    /** It is fed by the end of the line. */
    struct Extension : Reserve::Item
    {
        explicit Extension(const Reserve::Format& format);

        std::vector<SampleRing> lines;
    };

    uint64_t firstPosition() const;
    size_t delayFor(double seconds) const;
    bool canPlay(size_t tapDelay) const;
    void feedExtension(size_t channel, size_t count);
    void readTap(size_t channel, size_t tapDelay, float* samples, size_t count) const;

    double rate;
    size_t lineDelay, fadeLength, fadePosition = 0;
    size_t wantedDelay = 0, delay = 0, earlierDelay = 0;
    uint64_t position = 0;
    std::vector<SampleRing> lines;
    Reserved<Extension> extension;
    bool isExtended = false;

    /** The first position from which on the extension holds the sound. */
    uint64_t extensionStart = 0;
};
} // namespace tailfit
