#pragma once

#include "Files/JsonReader.h"
#include "Files/JsonWriter.h"
#include "Model/RoomModel.h"

namespace tailfit
{
Json reportToJson(const FitReport& report);
FitReport reportFromJson(const JsonField& json);
} // namespace tailfit
