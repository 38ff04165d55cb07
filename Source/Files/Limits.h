#pragma once

#include <cstddef>
#include <cstdint>

/** The limits on what the readers accept. docs/reference/audio-files.md and
 * docs/reference/preset-format.md list them. */
namespace tailfit::limits
{
inline constexpr double lowestSampleRate = 4000;
inline constexpr double highestSampleRate = 384000;
inline constexpr size_t maxChannels = 64;

/** This limit applies to responses. Streamed audio may have any length. */
inline constexpr double longestSeconds = 120;

/** The total over all channels of a response, whether read or synthesised. It is 800 MB of
    floats. */
inline constexpr size_t mostSamples = 200'000'000;

/** The range of a response's peak, in dBFS. Float files that were scaled as 16-bit integers
    reach +90. */
inline constexpr double lowestPeakDb = -200;
inline constexpr double highestPeakDb = 100;

/** These bound the memory that an MP4 or its kin can claim. The packets are 59 hours of AAC at
    48 kHz. */
inline constexpr int64_t maxMediaPackets = 10'000'000;
inline constexpr int64_t mostSamplesInPacket = 1 << 24;
inline constexpr int maxMediaTracks = 24;

/** No more than this is read of `bext` or iXML. Recorders write a few kilobytes. */
inline constexpr size_t largestChunkBytes = size_t{4} << 20;

/** libmysofa holds all of a file's samples in memory. */
inline constexpr size_t largestSofaBytes = size_t{512} << 20;

inline constexpr size_t largestPresetBytes = size_t{64} << 20;
inline constexpr size_t deepestJsonNesting = 32;
inline constexpr size_t maxJsonValues = 4'000'000;
inline constexpr size_t longestTextBytes = 4096;
} // namespace tailfit::limits
