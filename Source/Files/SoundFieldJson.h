#pragma once

#include "Files/JsonReader.h"
#include "Files/JsonWriter.h"
#include "Model/Space/SoundField.h"

namespace tailfit
{
/** An empty object for a diffuse field that was not designed. */
Json soundFieldToJson(const SoundField& field);

/** Throws Error, naming the member, for a value out of range or a design that cannot exist. */
SoundField soundFieldFromJson(const JsonField& json);
} // namespace tailfit
