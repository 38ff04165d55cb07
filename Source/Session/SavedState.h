#pragma once

#include "Session/Scene.h"
#include "Session/StatePieces.h"

namespace tailfit
{
/** What a host saves in its project. It holds the rooms, with any samples that they keep. */
struct SavedState
{
    Scene scene;
    std::string window = {};

    /** A file, or a left and right pair, to fit after the rest is restored. It lets a script
        load a measurement in a host that has no window. The plugin itself never saves this
        member. */
    std::vector<std::filesystem::path> filesToLoad = {};

    /** The host's last choice among factoryRooms(). It is stored only if the main room is
        another. */
    std::optional<size_t> program = {};

    /** It is stored whole, and is null for the built-in head. */
    std::shared_ptr<const Head> head = {};
};

/** The state is a preset with one more member, so both share a format version. See
    docs/reference/preset-format.md. */
StatePieces encodeStateInPieces(const SavedState& state);
std::string encodeState(const SavedState& state);

/** Is safe on any bytes, and opens no file. Throws NewerFormat for state from a newer version,
    and Error for any other that it refuses. A room or a head that the process has already is not
    read again, and one that is playing is preferred: see SharedRooms.h. */
SavedState decodeState(std::string_view bytes, const SavedState& playing = {});
} // namespace tailfit
