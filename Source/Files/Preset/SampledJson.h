#pragma once

#include "Files/Preset/JsonReader.h"
#include "Files/Preset/JsonWriter.h"
#include "Model/Room.h"

namespace tailfit
{
/** Adds the sound's kind, pre-delay and sampled response to a room's object, where it has them. */
void addPlaybackToJson(Json& object, const Sound& sound, const JsonField* readFrom);

/** Reads those members, which decide what kind of sound a model that has been read belongs to. */
Sound soundFromJson(const JsonField& room, Modelled modelled);

/** Whether a preset can hold these samples, and as many again for a second room. */
bool fitsInPreset(const Signal& signal);
} // namespace tailfit
