#include "Files/Audio/Timecode.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

namespace tailfit
{
namespace
{
/** Only 29.97 frames a second and its multiples have drop frame. */
int64_t labelsDroppedEachMinute(double framesPerSecond, bool isDropFrame)
{
    const auto labels = std::llround(framesPerSecond);
    return isDropFrame && labels % 30 == 0 ? labels / 15 : 0;
}
} // namespace

std::optional<Timecode> parseTimecode(std::string_view text)
{
    Timecode timecode{.isDropFrame = text.find(';') != std::string_view::npos};
    const std::array fields{&timecode.hours, &timecode.minutes, &timecode.seconds,
                            &timecode.frames};
    for (auto* field : fields)
    {
        const auto digits =
            text.substr(0, field == fields.back() ? text.size() : text.find_first_of(":;"));
        if (digits.empty() || digits.size() > 3 ||
            digits.find_first_not_of("0123456789") != std::string_view::npos)
            return std::nullopt;
        std::from_chars(digits.data(), digits.data() + digits.size(), *field);
        text.remove_prefix(std::min(digits.size() + 1, text.size()));
    }
    if (timecode.hours > 23 || timecode.minutes > 59 || timecode.seconds > 59)
        return std::nullopt;
    return timecode;
}

std::string timecodeText(const Timecode& timecode)
{
    const auto padded = [](int number)
    { return (number < 10 ? "0" : "") + std::to_string(number); };
    return padded(timecode.hours) + ":" + padded(timecode.minutes) + ":" +
           padded(timecode.seconds) + (timecode.isDropFrame ? ";" : ":") + padded(timecode.frames);
}

bool existsAtRate(const Timecode& timecode, double framesPerSecond)
{
    const auto dropped = labelsDroppedEachMinute(framesPerSecond, timecode.isDropFrame);
    const auto isSkipped =
        timecode.seconds == 0 && timecode.minutes % 10 != 0 && timecode.frames < dropped;
    return timecode.frames < std::llround(framesPerSecond) && !isSkipped &&
           (dropped > 0 || !timecode.isDropFrame);
}

double secondsSinceMidnight(const Timecode& timecode, double framesPerSecond)
{
    const int64_t minutes = 60 * timecode.hours + timecode.minutes;
    const auto labels =
        (60 * minutes + timecode.seconds) * std::llround(framesPerSecond) + timecode.frames;
    const auto dropped =
        labelsDroppedEachMinute(framesPerSecond, timecode.isDropFrame) * (minutes - minutes / 10);
    return static_cast<double>(labels - dropped) / framesPerSecond;
}

Timecode timecodeAt(double seconds, double framesPerSecond, bool isDropFrame)
{
    const int64_t perSecond = std::llround(framesPerSecond);
    const auto dropped = labelsDroppedEachMinute(framesPerSecond, isDropFrame);
    const auto perMinute = 60 * perSecond - dropped, perTenMinutes = 10 * perMinute + dropped;

    // A time stamp is rounded to a sample, which may put it just before its frame.
    const auto frame = static_cast<int64_t>(
        std::fmod(seconds * framesPerSecond + 0.01, static_cast<double>(144 * perTenMinutes)));
    const auto label =
        frame + dropped * (9 * (frame / perTenMinutes) +
                           std::max<int64_t>(frame % perTenMinutes - dropped, 0) / perMinute);
    const auto whole = static_cast<int>(label / perSecond);
    return {whole / 3600, whole / 60 % 60, whole % 60, static_cast<int>(label % perSecond),
            dropped > 0};
}
} // namespace tailfit
