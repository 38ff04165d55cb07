#pragma once

#include "Files/Preset/JsonReader.h"
#include "Files/Preset/JsonWriter.h"
#include "Model/Room.h"

namespace tailfit
{
/** A report holds a room's fidelity, its findings and any estimate. */
Json reportToJson(const Room& room);
Fidelity fidelityFromJson(const JsonField& report);
} // namespace tailfit
