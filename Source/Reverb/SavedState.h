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

/** The state was written by a later version of the format. */
class NewerState : public Error
{
public:
    using Error::Error;
};

/** The format is described in docs/plugin.md. */
std::string encodeState(const SavedState& state);

/** Takes any bytes and opens no file. Throws NewerState, or Error for anything else it refuses. */
SavedState decodeState(std::string_view bytes);
} // namespace tailfit
