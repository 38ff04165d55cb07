#pragma once

#include "Dsp/Error.h"
#include "Files/Preset/JsonReader.h"

namespace tailfit
{
inline constexpr std::string_view presetFormatName = "tailfit";

/** The version is raised only if an older reader would misread a newer file. See
    docs/reference/preset-format.md. */
inline constexpr int presetVersion = 3;

/** Thrown for a preset that a later release wrote. */
class NewerFormat : public Error
{
public:
    using Error::Error;
};

/** Parses a preset or a host's saved state of any released version, and rewrites it in the present
    one. This is the one home of migrations: no reader looks at the version or at an old key. A host
    stores automation outside the document, so Plugin/ProgramNumbers.h maps that of version 1. */
JsonField parseAndMigrate(std::string_view bytes);

/** The same for a host's saved state, which has a member that a preset's reader ignores. */
JsonField parseAndMigrateState(std::string_view bytes);
} // namespace tailfit
