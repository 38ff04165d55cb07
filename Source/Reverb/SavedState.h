#pragma once

#include "Reverb/Scene.h"

namespace tailfit
{
/** What a host keeps in its project. It holds the models themselves, and no measurement. */
struct SavedState
{
    Scene scene;
    std::string window = {};

    /** A file, or a pair, to fit once the rest is restored. It lets a script load a measurement in
        a host with no window. The plugin itself never saves one. */
    std::vector<std::filesystem::path> filesToLoad = {};
};

/** A preset with one more member, so the two share a version. See docs/plugin.md. */
std::string encodeState(const SavedState& state);

/** Takes any bytes and opens no file. Throws NewerFormat, or Error for anything else it refuses. */
SavedState decodeState(std::string_view bytes);
} // namespace tailfit
