#pragma once

#include "Dsp/Signal.h"

#include <span>

namespace tailfit
{
/** The course of one channel's level, in the range of speech. */
struct LevelTrack
{
    static constexpr double frameSeconds = 0.05;

    LevelTrack() = default;
    LevelTrack(std::span<const float> samples, double sampleRate);

    void append(const LevelTrack& later);
    double soundingSeconds() const;
    double meanPower() const;

    std::vector<double> levelsDb;

    /** A frame sounds if it stands above the background and its level is changing. Silence, noise,
        timecode and tone have no such frames, except where they are switched on or off. */
    std::vector<bool> sounds;
};

/** How the levels of two channels relate, where either sounds. They must have the same length. */
struct LevelRelation
{
    LevelRelation(const LevelTrack& a, const LevelTrack& b);

    /** The median of their difference while the sound dies away. */
    double tailDifferenceDb = 0;

    /** The range that holds 80% of their differences. */
    double spreadDb = 0;

    double correlation = 0;

    /** The share of the power of either that the other's amplitude explains. */
    double explainedShare = 0;
};

/** Marks the frames that belong to the talkers whom one of some microphones favours, against the
    others. For a lavalier these are its wearer's lines. A pause belongs to the line before it. */
std::vector<bool> favouredFrames(const std::vector<LevelTrack>& microphones, size_t which);
} // namespace tailfit
