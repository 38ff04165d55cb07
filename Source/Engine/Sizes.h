#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>

namespace tailfit::engine
{
/** A time in samples since the convolver was constructed or reset. */
using Time = int64_t;
inline constexpr auto never = std::numeric_limits<Time>::max();

/** A tick is the engine's control period: kernels change and fades advance only at its
    multiples, whatever the host's block size is. It is also the length of the direct-form head
    and of the smallest partitions. */
inline constexpr size_t tickSize = 128;

inline constexpr size_t largestBlockSize = 65536;

/** A large transform is cut into rows of up to this many bins. One takes 4 kB, which fits any
    first-level cache. */
inline constexpr size_t largestRowSize = 512;

/** Input blocks up to this size are transformed in one step, on the stack. A workspace that lasts
    from one callback to the next falls out of the cache when many instances play. */
inline constexpr size_t largestOneStepSize = 8192;

/** Past input is stored in pages of this many samples. A block that is transformed in one step must
    lie in one page. */
inline constexpr size_t pageSize = largestOneStepSize;

/** The number of output blocks that are served by reading the partitions once. See Products. */
inline constexpr size_t blocksPerSweep = 4;

/** Spectra are stored in tiles. A tile holds the real parts of this many bins, followed by their
    imaginary parts. */
inline constexpr size_t binsPerTile = 64;
inline constexpr size_t floatsPerTile = 2 * binsPerTile;

/** A strip is the run of tiles that stays together in memory. Shorter ones are slow to fetch, and
    with longer ones the operands of a sum overflow the first-level cache. */
inline constexpr size_t largestStripSize = 256;

/** The bins in a strip, for a block or a row of this size. */
constexpr size_t stripSizeFor(size_t size)
{
    return size < largestStripSize ? tickSize : largestStripSize;
}

/** The head's filter works on whole groups of SIMD vectors, so it may read and write this many
    samples past the end of a buffer. */
inline constexpr size_t headOverrun = 64;

inline constexpr size_t floatsPerCacheLine = 16;

constexpr size_t divideRoundingUp(size_t number, size_t divisor)
{
    return (number + divisor - 1) / divisor;
}

constexpr Time toTime(size_t numSamples)
{
    return static_cast<Time>(numSamples);
}
} // namespace tailfit::engine
