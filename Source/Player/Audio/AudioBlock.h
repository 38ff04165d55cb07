#pragma once

#include "Player/Audio/AudioOps.h"

#include <algorithm>
#include <array>
#include <bit>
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
    AudioBlock()
    {
        for (size_t c = 0; c < mostBusChannels; ++c)
            pointers[c] = samples[c].data();
    }

    AudioBlock(const AudioBlock&) = delete;
    AudioBlock& operator=(const AudioBlock&) = delete;

    float* operator[](size_t channel) const { return pointers[channel]; }
    float* const* channels() const { return pointers.data(); }

private:
    alignas(64) std::array<std::array<float, tickSamples>, mostBusChannels> samples{};
    std::array<float*, mostBusChannels> pointers{};
};

/** Returns the largest magnitude, or NaN if any sample is NaN. */
inline float peakOf(const float* samples, size_t count)
{
    return audioOps().peakOf(samples, count);
}
} // namespace tailfit
