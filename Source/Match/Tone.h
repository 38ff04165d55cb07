#pragma once

#include "Match/RecordedSound.h"
#include "Model/Room.h"

namespace tailfit
{
/** True for a room that was matched blindly, which stores its recording's colour. */
bool canMatchTone(const Room& room);

/** Colours the room, direct sound and all, so that this input comes out of it with the long-term
    spectrum of the room's recording. Any earlier colour is replaced. Throws Error if the room
    cannot match tone, or if the input is silent or shorter than a second. */
Room withMatchedTone(Room room, const RecordedSound& input);

bool hasMatchedTone(const Room& room);
Room withoutMatchedTone(Room room);

struct OctaveEnergy
{
    double direct = 0, reverberant = 0;
};

/** Returns the mean squared gain of the room's first channel at the centre of each octave. */
std::array<OctaveEnergy, numOctaves> octaveEnergies(const RoomModel& room);
} // namespace tailfit
