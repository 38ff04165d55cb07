#pragma once

#include "Files/Preset/Preset.h"

#include <span>
#include <string_view>

namespace tailfit
{
/** A preset from Presets/, embedded in the program. It is a plain room, or a setting, which is one
    of those rooms with controls for a job. */
struct FactoryRoom
{
    std::string_view name, category, credit, licence;

    /** The tags, as tagsText() joins them. */
    std::string_view tags;

    /** A setting's controls, such as "decay=0.8 gate=200". This is empty for a plain room. */
    std::string_view controls;

    /** From Presets/descriptions.tsv: how it sounds, in a line and in a word, and heardTime(). */
    std::string_view description, brightness;
    double heardSeconds;

    /** The text of the room's file, which its settings share. Use loadFactoryPreset() to read
        it. */
    std::string_view text;
};

/** Returns the presets in the order of their numbers, without parsing or allocating. */
std::span<const FactoryRoom> factoryRooms();

/** Finds a room by name, ignoring case, spaces, punctuation and a ".tailfit" extension. Returns
    null if there is none. */
const FactoryRoom* findFactoryRoom(std::string_view name);

/** Returns the room that a new instance starts with. Throws Error if the build has no factory
    rooms. */
const FactoryRoom& defaultFactoryRoom();

/** Returns the preset whose labels a room carries, by its index in factoryRooms(). The room may be
    from another version. */
std::optional<size_t> factoryIndexOf(const RoomInfo& info);

/** Returns a setting's controls, and nothing for a plain room. Only the first call allocates. */
const std::optional<Controls>& factoryControls(const FactoryRoom& room);

RoomInfo labelsOf(const FactoryRoom& room);

/** These parse the preset, which takes milliseconds, so do not call them on the audio thread. */
Preset loadFactoryPreset(const FactoryRoom& room);
Room loadFactoryRoom(const FactoryRoom& room);
} // namespace tailfit
