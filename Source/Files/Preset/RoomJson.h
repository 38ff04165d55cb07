#pragma once

#include "Files/Preset/JsonReader.h"
#include "Files/Preset/JsonWriter.h"
#include "Model/Room.h"

namespace tailfit
{
/** Adds the room's members to an object. See roomText() for the last argument. */
void addRoomToJson(Json& object, const Room& room, const JsonField* readFrom = nullptr);

/** Reads the member "info". */
RoomInfo infoFromJson(const JsonField& json);

/** Validates every value, and then checks that the room as a whole is safe to synthesise. */
Room roomFromJson(const JsonField& json);
} // namespace tailfit
