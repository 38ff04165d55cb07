#pragma once

#include "Files/Preset/JsonReader.h"
#include "Files/Preset/JsonWriter.h"
#include "Model/Finding.h"

namespace tailfit
{
/** Adds `notes` and `warnings`, which are sentences for people, and `findings`, which are the same
    as codes. */
void writeFindings(Json& report, const Findings& findings);

/** Reads the codes. If there are none, or one is from a later release, it keeps the sentences. */
Findings readFindings(const JsonField& report);
} // namespace tailfit
