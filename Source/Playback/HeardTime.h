#pragma once

/* The one time by which a sound is listed and shown. Nothing is drawn to find it.

       const auto [seconds, kind] = heardTime({.room = room, .controls = controls});
*/

#include "Playback/Request.h"

#include <optional>
#include <span>

namespace tailfit
{
enum class TimeKind
{
    decay, // The mean T30 at 500 Hz and 1 kHz.
    gate,  // Gate cuts the sound off before it has decayed.
    length // A recorded effect or filter has no steady decay, and ends after this time.
};

struct HeardTime
{
    /** It does not include Pre-delay, and is 0 for a silent room. */
    double seconds = 0;
    TimeKind kind = TimeKind::decay;

    bool operator==(const HeardTime&) const = default;
};

/** Returns the time after Decay, its curve, Morph and Gate. It takes a few milliseconds. */
HeardTime heardTime(const ResponseRequest& request);

/** What heardTime() reads from a room. With these kept, it takes microseconds. */
struct RoomTimes
{
    /** The T30 at 500 Hz and 1 kHz, if the room has a steady decay. */
    std::optional<std::array<double, 2>> decaySeconds;

    /** How long the samples are audible, if nothing is drawn after them. */
    std::optional<double> lengthSeconds;

    /** The time within that length from which Gate counts. */
    double onsetSeconds = 0;
    bool isModelled = false;
};

RoomTimes timesOf(const Room& room);
HeardTime heardTime(const RoomTimes& room, const std::optional<RoomTimes>& partner,
                    const Controls& controls, double beatsPerMinute = usualBeatsPerMinute);

struct DecayPoint
{
    double hz, seconds;
};

/** Returns a model's T30 in the thirds of an octave that are not silent. They are numbered from the
    one at 1 kHz. */
std::vector<DecayPoint> decayInThirds(const RoomModel& room, int lowestThird, int highestThird);

/** Interpolates by Gaussian smoothing on logarithmic axes. There must be at least one point. */
double smoothedDecaySeconds(std::span<const DecayPoint> points, double hz);
} // namespace tailfit
