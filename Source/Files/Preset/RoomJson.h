#pragma once

#include "Files/Preset/JsonReader.h"
#include "Files/Preset/JsonWriter.h"
#include "Model/Room.h"

namespace tailfit
{
/** Adds the room's members to an object. */
void addRoomToJson(Json& object, const Room& room);

/** Validates every value, and then checks that the room as a whole is safe to synthesise. */
Room roomFromJson(const JsonField& json);
} // namespace tailfit
