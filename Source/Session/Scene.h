#pragma once

#include "Import/ImportRoom.h"
#include "Model/LoadRules.h"
#include "Playback/Request.h"

#include <filesystem>

namespace tailfit
{
class RecordedSound;

/** The morph control moves from the main room to its partner. */
enum class Slot
{
    main,
    partner
};

/** Where a measurement came from. */
struct MeasurementSource
{
    /** One file, or a pair. Empty for a measurement that was never a file. */
    std::vector<std::filesystem::path> files;

    /** If this is empty, the layout is detected from the files. */
    std::optional<Layout> layout = {};

    /** A hash of the samples, set on loading. It shows whether the files have changed since. */
    uint64_t fingerprint = 0;

    /** A measurement that was never a file, which stands in for the files. It is not saved. */
    std::shared_ptr<const Measurement> inMemory = {};

    bool isEmpty() const { return files.empty() && !inMemory; }
    bool operator==(const MeasurementSource&) const = default;
};

/** The settings that a preset stored beside its room. They show whether it has been changed. */
struct PresetSettings
{
    Controls controls;

    /** The name of the second room, which is empty if there was none. */
    std::string partnerName = {};

    DisplacedLevels displaced = {};
};

/** Where a room is listed, so that the arrows can step on from there. */
struct ListPlace
{
    /** Entry::key(). It is empty for a room that was not chosen from a list or opened. */
    std::string key;

    /** Whether the list is its file's folder, rather than the browser's. */
    bool isInFolder = false;
};

/** A room and where it came from. Copies are cheap, and what they point to never changes. */
struct LoadedRoom
{
    /** Null in an empty slot. */
    std::shared_ptr<const Room> room;

    /** What was fitted. Null for a preset or a designed room, and after a project is reopened
        without its files. The Compare control and refitting both need it. */
    std::shared_ptr<const Take> take = {};

    MeasurementSource source = {};
    ImportOptions options = {};

    /** Empty unless the room came from a preset that stores controls. */
    std::optional<PresetSettings> preset = {};

    /** The recording that the room was matched from. It is not saved in a project. */
    std::shared_ptr<const RecordedSound> recording = {};

    /** It is not saved in a project either. */
    ListPlace place = {};
};

inline LoadedRoom asLoaded(Room room)
{
    return {std::make_shared<const Room>(std::move(room))};
}

/** Everything that decides the sound: what undo keeps, and what a project saves. */
struct Scene
{
    LoadedRoom main, partner = {};
    Controls controls = {};

    LoadedRoom& operator[](Slot slot) { return slot == Slot::main ? main : partner; }
    const LoadedRoom& operator[](Slot slot) const { return slot == Slot::main ? main : partner; }
};

/** Returns the scene as playback sees it, without its files. */
ResponseRequest requestFor(const Scene& scene, const ResponseTarget& target = {});

/** Returns the settings that saving the scene would store. */
PresetSettings settingsOf(const Scene& scene);
} // namespace tailfit
