#pragma once

#include "Dsp/AlignedVector.h"
#include "Player/Audio/AudioOps.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace tailfit
{
/** A tick is the audio path's control period. Ticks are counted from the last reset, so the
    host's block size does not affect the result. Audio is processed in chunks that never cross a
    tick boundary. */
inline constexpr size_t tickSamples = 128;

/** Enough for seventh-order Ambisonics, the largest layout. */
inline constexpr size_t mostBusChannels = 64;

/** Scratch audio for one chunk. */
class AudioBlock
{
public:
    explicit AudioBlock(size_t numChannels)
        : samples(numChannels * tickSamples), pointers(numChannels)
    {
        for (size_t c = 0; c < numChannels; ++c)
            pointers[c] = &samples[c * tickSamples];
    }

    AudioBlock(const AudioBlock&) = delete;
    AudioBlock& operator=(const AudioBlock&) = delete;

    float* operator[](size_t channel) const { return pointers[channel]; }
    float* const* channels() const { return pointers.data(); }

private:
    AlignedVector<float> samples;
    std::vector<float*> pointers;
};

/** Returns the largest magnitude, or NaN if any sample is NaN. */
inline float peakOf(const float* samples, size_t count)
{
    return audioOps().peakOf(samples, count);
}
} // namespace tailfit
