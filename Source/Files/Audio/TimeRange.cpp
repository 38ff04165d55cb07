#include "Files/Audio/TimeRange.h"

#include "Dsp/Error.h"
#include "Files/Text.h"
#include "Model/ParseDouble.h"

#include <algorithm>
#include <cmath>

namespace tailfit
{
namespace
{
/** Reads seconds, minutes:seconds and hours:minutes:seconds, with a decimal point or comma. */
std::optional<double> parseClockTime(std::string text)
{
    std::ranges::replace(text, ',', '.');
    if (std::ranges::count(text, ':') > 2)
        return std::nullopt;

    double seconds = 0;
    for (size_t start = 0, end = 0; end != std::string::npos; start = end + 1)
    {
        end = text.find(':', start);
        const auto field = parseDouble(text.substr(start, end - start));
        if (!field || *field < 0 || *field > (start == 0 ? 1e6 : 60))
            return std::nullopt;
        seconds = 60 * seconds + *field;
    }
    return seconds;
}

/** The result is negative for a timecode before the file's start. */
double secondsIntoFile(const TakeTime& time, const TimeStamp& stamp)
{
    if (const auto* seconds = std::get_if<double>(&time))
        return *seconds;

    const std::string advice = ", so give the time from its start, such as 1:23.5";
    if (!stamp.secondsSinceMidnight)
        throw Error("it has no timecode" + advice);
    if (!stamp.framesPerSecond)
        throw Error("it has a time stamp but no timecode rate" + advice);

    // People type colons for drop frame too.
    const auto rate = *stamp.framesPerSecond;
    const auto isDropFrame = timecodeInFile(stamp, 0)->isDropFrame;
    auto timecode = std::get<Timecode>(time);
    timecode.isDropFrame |= isDropFrame;
    if (!existsAtRate(timecode, rate))
        throw Error("its timecode has " + withDecimals(rate, 3) + " frames a second" +
                    (isDropFrame ? " with drop frame" : "") + ", so there is no " +
                    timecodeText(timecode));

    // A take may run over midnight. Its time stamp is rounded to a sample.
    constexpr double roundingSeconds = 1e-3;
    const auto day = secondsSinceMidnight({24, 0, 0, 0, timecode.isDropFrame}, rate);
    const auto seconds =
        std::remainder(secondsSinceMidnight(timecode, rate) - *stamp.secondsSinceMidnight, day);

    // The frame in which the file starts belongs to the file.
    return seconds < 0 && seconds > roundingSeconds - 1 / rate ? 0 : seconds;
}
} // namespace

TakeTime parseTakeTime(std::string_view text)
{
    if (const auto timecode = parseTimecode(text))
        return *timecode;
    if (const auto seconds = parseClockTime(std::string(text)))
        return *seconds;
    throw Error("must be a time such as 83.5 or 1:23.5, or a timecode such as 10:01:23:12, not '" +
                oneLine(text) + "'");
}

std::string takeTimeText(const TakeTime& time)
{
    if (const auto* timecode = std::get_if<Timecode>(&time))
        return timecodeText(*timecode);

    const auto total = std::round(1000 * std::get<double>(time)) / 1000;
    const auto seconds = std::fmod(total, 60);
    return withDecimals((total - seconds) / 60, 0) + (seconds < 10 ? ":0" : ":") +
           withDecimals(seconds, 3);
}

TimeSpan locateRange(const TimeRange& range, const TimeStamp& stamp, double lengthSeconds)
{
    const TimeSpan span{secondsIntoFile(range.start, stamp), secondsIntoFile(range.end, stamp)};
    const auto refuse = [&](const TakeTime& outside)
    {
        if (std::holds_alternative<double>(outside))
            throw Error(endsBeforeRangeText(lengthSeconds));
        const auto textAt = [&](double seconds)
        { return timecodeText(*timecodeInFile(stamp, seconds)); };
        throw Error(takeTimeText(outside) + " lies outside it: its timecode runs from " +
                    textAt(0) + (lengthSeconds < noEnd ? " to " + textAt(lengthSeconds) : " on"));
    };

    if (span.startSeconds < 0 || (span.startSeconds > 0 && span.startSeconds >= lengthSeconds))
        refuse(range.start);
    if (span.endSeconds < 0)
        refuse(range.end);
    if (span.endSeconds <= span.startSeconds)
        throw Error("the time range must end after it starts");
    return span;
}

std::optional<Timecode> timecodeInFile(const TimeStamp& stamp, double seconds)
{
    if (!stamp.secondsSinceMidnight || !stamp.framesPerSecond)
        return std::nullopt;
    return timecodeAt(*stamp.secondsSinceMidnight + seconds, *stamp.framesPerSecond,
                      stamp.isDropFrame);
}

std::string endsBeforeRangeText(double lengthSeconds)
{
    return "it ends after " + withDecimals(lengthSeconds, 1) + " s, before the time range starts";
}
} // namespace tailfit
