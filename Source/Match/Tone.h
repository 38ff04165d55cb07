#pragma once

#include "Match/RecordedSound.h"
#include "Model/Room.h"

namespace tailfit
{
/** Gives a matched room the Location of its recording. The dry take may be null. */
Room withLocation(Room room, const RecordedSound& recording, const RecordedSound* dry);

/** True for a room that was matched, which stores its recording's colour. */
bool canMatchTone(const Room& room);

/** Colours the room, direct sound and all, so that this input comes out of it with the level and
    the long-term spectrum of the room's recording. Any earlier colour is replaced. Throws Error if
    the room cannot match tone, or if the input is silent or too short. */
Room withMatchedTone(Room room, const RecordedSound& input);

bool hasMatchedTone(const Room& room);
Room withoutMatchedTone(Room room);
} // namespace tailfit
