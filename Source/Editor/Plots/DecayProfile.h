#pragma once

#include "Reverb/Scene.h"

namespace tailfit::ui
{
inline constexpr double lowestShownHz = 20, highestShownHz = 20000;

struct DecayPoint
{
    double hz, seconds;
};

/** A room's T30 against frequency. */
struct DecayProfile
{
    /** The model's, a third of an octave apart. Never empty. */
    std::vector<DecayPoint> model;

    /** The measurement's: octaves from the fit's report, and thirds while the file is at hand. */
    std::vector<DecayPoint> octaves, thirds;

    /** A smooth curve through the model's points. */
    double secondsAt(double hz) const;
};

/** Null for an empty slot or a silent room. Too slow for the message thread. */
std::shared_ptr<const DecayProfile> makeDecayProfile(const LoadedRoom& room,
                                                     const Progress& progress);

/** The profiles of a scene, from which any setting of the controls is a few multiplications. */
struct DecayProfiles
{
    std::shared_ptr<const DecayProfile> main, partner;

    /** With morph, decay and the curve's nodes applied. It needs the main profile. */
    double playedSecondsAt(const Controls& controls, double hz) const;

    /** The usual single figure: the mean of that at 500 Hz and 1 kHz. */
    double playedMidSeconds(const Controls& controls) const;

    bool operator==(const DecayProfiles&) const = default;
};
} // namespace tailfit::ui
