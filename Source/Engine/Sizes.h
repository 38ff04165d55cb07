#pragma once

#include <cstddef>
#include <cstdint>

namespace tailfit::engine
{
/** Samples since the convolver was made or reset. */
using Time = int64_t;

/** The length of the direct-form head, and of the smallest partitions. Kernels change and fades
    advance only at whole ticks, whatever the host's blocks are. */
inline constexpr size_t tickSize = 128;

inline constexpr size_t largestBlockSize = 65536;

/** Spectra are stored in tiles of this many real parts, then as many imaginary parts. */
inline constexpr size_t binsPerTile = 32;
inline constexpr size_t floatsPerTile = 2 * binsPerTile;

/** The head works on whole groups of vectors, and may touch this many samples past its end. */
inline constexpr size_t headOverrun = 64;

constexpr size_t divideRoundingUp(size_t number, size_t divisor)
{
    return (number + divisor - 1) / divisor;
}

constexpr Time toTime(size_t numSamples)
{
    return static_cast<Time>(numSamples);
}
} // namespace tailfit::engine
