#pragma once

#include "Playback/HeardTime.h"
#include "Session/Scene.h"

namespace tailfit::ui
{
inline constexpr double lowestShownHz = 20, highestShownHz = 20000;

/** A room's T30 against frequency. */
struct DecayProfile
{
    /** The model's T30 at third-octave intervals. It is never empty. */
    std::vector<DecayPoint> model;

    /** The measured T30. Octave values come from the fit's report, and third-octave values exist
        only while the measurement is loaded. */
    std::vector<DecayPoint> octaves, thirds;

    /** The ranges of a room that was matched blindly. It has no bands for any other room. */
    RoomEstimate estimate;

    RoomTimes times;

    /** Interpolates the model's T30 by Gaussian smoothing on logarithmic axes. */
    double secondsAt(double hz) const;
};

/** Returns null for an empty slot or a silent room. This is too slow for the message thread. */
std::shared_ptr<const DecayProfile> makeDecayProfile(const LoadedRoom& loaded,
                                                     const Progress& progress);

/** The profiles of both rooms, from which the T30 for any control setting is cheap to compute. */
struct DecayProfiles
{
    std::shared_ptr<const DecayProfile> main, partner;

    /** Returns the T30 after Morph, Decay and the decay curve are applied. `main` must not be
        null. */
    double playedSecondsAt(const Controls& controls, double hz) const;

    /** The time is 0 while `main` is null. */
    HeardTime heardTime(const Controls& controls, double beatsPerMinute) const;

    bool operator==(const DecayProfiles&) const = default;
};
} // namespace tailfit::ui
