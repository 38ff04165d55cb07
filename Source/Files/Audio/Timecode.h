#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace tailfit
{
/** The label of a frame, as in SMPTE ST 12-1. */
struct Timecode
{
    int hours = 0, minutes = 0, seconds = 0, frames = 0;

    /** Drop frame skips two labels in every 30, at the start of nine minutes in ten. */
    bool isDropFrame = false;

    bool operator==(const Timecode&) const = default;
};

/** Reads HH:MM:SS:FF. A semicolon in place of any colon means drop frame. */
std::optional<Timecode> parseTimecode(std::string_view text);
std::string timecodeText(const Timecode& timecode);

/** Whether a frame has this label at a rate such as 25 or 30000 / 1001. */
bool existsAtRate(const Timecode& timecode, double framesPerSecond);

/** Returns the real time since the frame 00:00:00:00. */
double secondsSinceMidnight(const Timecode& timecode, double framesPerSecond);

/** Returns the label of the frame that holds a time. The labels start again after 24 hours. */
Timecode timecodeAt(double seconds, double framesPerSecond, bool isDropFrame);
} // namespace tailfit
