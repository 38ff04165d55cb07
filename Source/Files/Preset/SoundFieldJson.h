#pragma once

#include "Files/Preset/JsonReader.h"
#include "Files/Preset/JsonWriter.h"
#include "Model/RoomDesign.h"
#include "Model/SoundField.h"

namespace tailfit
{
/** Returns an empty object for a diffuse field without a design. */
/** The recipe of a designed room is stored in its field, and holds the obstruction. It may be null.
 */
Json soundFieldToJson(const SoundField& field, const RoomDesign* recipe);

/** Throws Error, naming the member, for a value out of range or a design that cannot exist. */
SoundField soundFieldFromJson(const JsonField& json);
std::optional<RoomDesign> recipeFromJson(const JsonField& field);
} // namespace tailfit
