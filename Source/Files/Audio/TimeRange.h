#pragma once

#include "Files/Audio/Broadcast.h"
#include "Files/Audio/Timecode.h"

#include <limits>
#include <variant>

namespace tailfit
{
/** Seconds from a file's start, or a timecode. */
using TakeTime = std::variant<double, Timecode>;

/** Reads 83.5, 1:23.5, 0:01:23.5 or 10:01:23:12. Throws Error, whose text starts with "must be". */
TakeTime parseTakeTime(std::string_view text);
std::string takeTimeText(const TakeTime& time);

inline constexpr double noEnd = std::numeric_limits<double>::infinity();

/** A part of a file, as a user gives it. */
struct TimeRange
{
    TakeTime start = 0.0, end = noEnd;

    bool operator==(const TimeRange&) const = default;
};

/** A part of a file, in seconds from its start. */
struct TimeSpan
{
    double startSeconds = 0, endSeconds = noEnd;
};

/** Finds a range in a file with this time stamp and length, which is noEnd if it is unknown. The
    end may lie beyond the file's. Throws Error if the range is empty or starts outside the file, or
    has a timecode that the file cannot place. The text calls the file "it". */
TimeSpan locateRange(const TimeRange& range, const TimeStamp& stamp, double lengthSeconds);

/** Returns the timecode at some seconds into a file, if the file has timecode. */
std::optional<Timecode> timecodeInFile(const TimeStamp& stamp, double seconds);

/** Returns the complaint about a file that ends before a range starts. */
std::string endsBeforeRangeText(double lengthSeconds);
} // namespace tailfit
