#pragma once

/* The Match layer finds a room from ordinary sound that was recorded in it.

       const Room guessed = matchRoom(RecordedSound("location.wav"));
       const PairMatch copied = matchRoom(RecordedSound("wet.wav"), RecordedSound("dry.wav"));
*/

#include "Dsp/Progress.h"
#include "Match/RecordedSound.h"
#include "Model/Controls.h"
#include "Model/Room.h"

namespace tailfit
{
struct DryRecording : Error
{
    DryRecording() : Error("it sounds dry, with no room to be heard around the sound") {}
};

/** What becomes of a recording that has no room around its sound. */
enum class IfDry
{
    refuse,  // It throws DryRecording.
    keepTone // It gives a room with no audible tail, for its tone and its background.
};

/** Estimates the room blindly. Its origin has each band's range. Throws Error if the recording is
    silent, too short or steady. */
Room matchRoom(const RecordedSound& recording, const Progress& progress = {},
               IfDry ifDry = IfDry::refuse);

/** What is measured from a pair of takes besides the room. */
struct PairAlignment
{
    double offsetSeconds = 0, driftPpm = 0, explainedShare = 0;
};

struct PairMatch
{
    Room room;

    /** This is empty if the pair said too little, and the room is the blind estimate. */
    std::optional<PairAlignment> alignment;
};

/** Recovers the response between the dry take and the recording, and fits it. */
PairMatch matchRoom(const RecordedSound& recording, const RecordedSound& dry,
                    const Progress& progress = {}, IfDry ifDry = IfDry::refuse);

/** Returns the controls that put the input where the recording's source was: all of it goes through
    the room, with its direct sound. */
Controls placingControls();

enum class Confidence
{
    low,
    fair,
    good
};

/** Grades the ranges of the decay times from 250 Hz to 4 kHz. The estimate must have bands. */
Confidence confidenceOf(const RoomEstimate& estimate);
std::string_view confidenceName(Confidence confidence);
} // namespace tailfit
