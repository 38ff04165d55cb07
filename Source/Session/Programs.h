#pragma once

#include "Model/LoadRules.h"
#include "Player/LiveControls.h"

#include <optional>

namespace tailfit
{
/** Follows the host's choice of a factory preset, which may come on the audio thread. The controls
    change at once, and the SceneStore loads the room later. Every function is real-time. */
class Programs
{
public:
    /** Parses all factory settings, so that the audio thread need not. It is not real-time. */
    explicit Programs(LiveControls& controlsToSet);

    /** Takes an index into factoryRooms(). Returns whether the choice has changed. */
    bool choose(size_t index);

    /** Nothing once another room has replaced the chosen one. */
    std::optional<size_t> chosen() const { return optionalIndex(choice); }

    /** The host's last choice, whatever has replaced it. A host remembers it in its project. */
    std::optional<size_t> remembered() const { return optionalIndex(lastChoice); }

    /** Call this when the main room is replaced in any other way, or its preset settings are. */
    void noteRoomReplaced();
    void notePresetControls(const SetControls& byPreset);
    SetControls presetControls() const;

    /** No program changes anything from now until one of the next two is called. */
    void beginRestoring() { isRestoring = true; }

    /** A host that reopens a project may send the program that it remembers before the state, after
        it, and again with the first blocks. That program changes nothing until the project has
        played for a moment, or another is chosen. It is the one that the state names, or else one
        that was chosen since the last block. If the state holds that program's room, it counts as
        chosen, as it did when it was saved. */
    void beginReopening(std::optional<size_t> named, std::optional<size_t> held);

    /** For state that could not be read, and so may have named any program. */
    void beginReopeningUnread();
    void notePlayed(double seconds);

private:
    static constexpr size_t noProgram = SIZE_MAX, anyProgram = SIZE_MAX - 1;

    static std::optional<size_t> optionalIndex(size_t index)
    {
        return index == noProgram ? std::nullopt : std::optional(index);
    }

    LiveControls& controls;
    std::array<std::atomic<float>, numControls> presetValues;
    std::atomic<float> displacedMix, displacedOutput;
    std::atomic<bool> isRestoring = false;
    std::atomic<size_t> choice{noProgram}, lastChoice{noProgram}, resent{noProgram},
        unplayedChoice{noProgram};
    std::atomic<double> secondsSinceRestore = 0;
};
} // namespace tailfit
