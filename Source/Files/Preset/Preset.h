#pragma once

#include "Files/Preset/JsonWriter.h"
#include "Files/Preset/Migration.h"
#include "Model/Controls.h"
#include "Model/Room.h"

#include <filesystem>

namespace tailfit
{
inline constexpr std::string_view presetExtension = ".tailfit";

/** The contents of a .tailfit file: a room, and optionally a second room and control values.

        auto preset = loadPreset("Hall.tailfit");
        preset.controls = Controls().set(Control::decay, 2);
        savePreset("Long hall.tailfit", preset);
*/
struct Preset
{
    Room room;

    /** The second room, which plays when the morph control is at 1. */
    std::optional<Room> partner = {};

    /** This is empty if the preset stores only a room. */
    std::optional<Controls> controls = {};
};

/** Serialises a preset as UTF-8 JSON. Numbers are rounded, far below audibility, and clamped to
    the format's ranges. Parsing the text and serialising it again gives the same text. */
std::string presetText(const Preset& preset);
std::string presetText(const Room& room);

/** Parses untrusted bytes. The result is safe to synthesise. Invalid input throws an Error that
    names the field. */
Preset parsePreset(std::string_view bytes);

/** For a document that holds more than a preset. The partner may be null. */
Json presetToJson(const Room& room, const Room* partner, const std::optional<Controls>& controls);
Preset presetFromJson(const JsonField& migrated);

/** Reads and parses a file, whose name is included in any Error. An unnamed room takes the
    file's name. */
Preset loadPreset(const std::filesystem::path& path);

/** Writes atomically, so an existing file stays intact if saving fails. Only a preset is replaced:
    see checkOutputKind(). */
void savePreset(const std::filesystem::path& path, const Preset& preset);
void savePreset(const std::filesystem::path& path, const Room& room);

/** Distinguishes a preset from audio by its first bytes, or else by its extension. Never throws. */
bool looksLikePreset(const std::filesystem::path& path);
} // namespace tailfit
