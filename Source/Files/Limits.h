#pragma once

#include <cstddef>

/** The most that the readers accept. docs/files.md and docs/preset-format.md state these. */
namespace tailfit::limits
{
inline constexpr double lowestSampleRate = 4000;
inline constexpr double highestSampleRate = 384000;
inline constexpr size_t mostChannels = 64;

/** For a response. Audio that is streamed may have any length. */
inline constexpr double longestSeconds = 120;

/** For a response, read or drawn, over all its channels: 800 MB of floats. */
inline constexpr size_t mostSamples = 200'000'000;

/** A response's peak, in dBFS. Float files that were scaled as 16-bit integers reach +90. */
inline constexpr double lowestPeakDb = -200;
inline constexpr double highestPeakDb = 100;

inline constexpr size_t largestPresetBytes = size_t{64} << 20;
inline constexpr size_t deepestJsonNesting = 32;
inline constexpr size_t mostJsonValues = 4'000'000;
inline constexpr size_t longestTextBytes = 4096;
} // namespace tailfit::limits
