#pragma once

#include "Files/Preset/JsonReader.h"
#include "Files/Preset/JsonWriter.h"
#include "Model/Location.h"

namespace tailfit
{
Json locationToJson(const Location& location);
Location locationFromJson(const JsonField& json);
} // namespace tailfit
