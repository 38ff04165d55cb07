#pragma once

#include "Files/WholeFile.h"

#include <optional>
#include <vector>

namespace tailfit
{
/** The production metadata of a Broadcast Wave file. A chunk that the file lacks is empty.

        auto file = OpenFile::forReading("take.wav");
        const auto start = timeStampOf(readBroadcastChunks(file), 48000).secondsSinceMidnight;
*/
struct BroadcastChunks
{
    /** The contents of `bext` (EBU Tech 3285), which are at least its fixed fields. */
    std::string bext;

    /** The text of `iXML`, without the zeros that pad it. */
    std::string ixml;

    bool empty() const { return bext.empty() && ixml.empty(); }
};

/** Finds the chunks wherever they lie in WAV, RF64, Wave64 or AIFF, or among the foreign metadata
    of FLAC. A FLAC that has only the tag TIME_REFERENCE gets a `bext` with that. */
BroadcastChunks readBroadcastChunks(OpenFile& file);

/** Where a file lies in a day's timecode. */
struct TimeStamp
{
    /** The time of the first sample: the time reference of `bext`, or else iXML's time stamp. */
    std::optional<double> secondsSinceMidnight;

    /** The timecode rate in iXML or else in the description, such as 24000 / 1001. */
    std::optional<double> framesPerSecond;
    bool isDropFrame = false;
};

TimeStamp timeStampOf(const BroadcastChunks& chunks, double sampleRate);

/** Returns each channel's name in iXML or else in the description. It is empty if it has none. */
std::vector<std::string> trackNamesOf(const BroadcastChunks& chunks, size_t numChannels);

/** The offsets and sizes of the fields of `bext`. */
namespace bext
{
inline constexpr size_t descriptionBytes = 256, timeReference = 338, version = 346;
inline constexpr size_t umid = 348, umidBytes = 64, loudness = 412, numLoudnessValues = 5;
inline constexpr size_t codingHistory = 602;
} // namespace bext
} // namespace tailfit
