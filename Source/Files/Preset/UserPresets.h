#pragma once

#include "Files/Preset/Preset.h"

namespace tailfit
{
/** Returns the path in an environment variable, or an empty path if it is not set. */
std::filesystem::path pathInEnvironment(const std::string& name);

/** Returns the folder that a variable such as XDG_DATA_HOME names. If that is unset, empty or
    relative, it returns the given folder in the user's home, as the XDG specification asks. */
std::filesystem::path xdgFolder(const std::string& variable, const std::filesystem::path& inHome);

/** Returns $TAILFIT_PRESETS, or else a folder in the platform's user data location. It may not
    exist yet. */
std::filesystem::path userPresetFolder();

/** Returns <folder>/<category>/<name>.tailfit, with characters that a file system could reject
    replaced. */
std::filesystem::path userPresetPath(const RoomInfo& info,
                                     const std::filesystem::path& folder = userPresetFolder());

/** Saves at userPresetPath(), creating folders as needed and replacing any preset of that name. */
std::filesystem::path saveUserPreset(const Preset& preset,
                                     const std::filesystem::path& folder = userPresetFolder());

/** Gives a preset's file and its room another name, and returns the new path. Throws Error, and
    changes nothing, if the name is taken or the file cannot be read or written. */
std::filesystem::path renameUserPreset(const std::filesystem::path& path, const std::string& name);

/** Throws Error if the file cannot be removed. */
void deleteUserPreset(const std::filesystem::path& path);
} // namespace tailfit
