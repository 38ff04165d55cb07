#pragma once

#include "Files/Preset/FactoryRooms.h"
#include "Playback/HeardTime.h"

namespace tailfit
{
enum class EntryKind
{
    room,     // A preset with no controls.
    setting,  // A preset with controls, or with a second room.
    response, // An audio file, which is fitted when it is chosen.
};

/** The names in lists, in the order of the enum. */
inline constexpr std::array<std::string_view, 3> entryKindNames{"room", "setting", "response"};

enum class Brightness
{
    neutral,
    dark,
    bright
};

inline constexpr std::array<std::string_view, 3> brightnessNames{"neutral", "dark", "bright"};

/** What only reading the whole of an entry's file can tell. */
struct Facts
{
    /** Its seconds are 0 if it is not known. */
    HeardTime time = {};
    Brightness brightness = Brightness::neutral;

    /** The time is that of a response's samples, since it has not been fitted. */
    bool isEstimate = false;

    /** The file is named like one of a set, but the reader does not join them. */
    bool standsAlone = false;

    bool operator==(const Facts&) const = default;
};

/** A factory preset or, if `factory` is null, a file. */
struct Entry
{
    EntryKind kind = EntryKind::room;
    RoomInfo info = {};
    const FactoryRoom* factory = nullptr;
    std::filesystem::path path = {};

    /** The joined folder that holds it. It is empty for the user's preset folder. */
    std::filesystem::path folder = {};

    /** The line that stands for it in the lists of favourites and of tags. */
    std::string id = {};
    bool isFavourite = false;

    /** For files that are named as one response, such as Hall L and Hall R: the name that they
        share, and whether this is a later one. */
    std::string setName = {};
    bool isLaterInSet = false;

    /** A hash of the file's path, size and date. */
    uint64_t stamp = 0;
    std::optional<Facts> facts = {};

    /** The same for one preset or file, however it was listed. */
    std::string key() const;

    bool isUserPreset() const { return factory == nullptr && kind != EntryKind::response; }
    bool standsAlone() const { return facts && facts->standsAlone; }

    /** The first file of a set stands for all of it. */
    bool isListed() const { return !isLaterInSet || standsAlone(); }
    const std::string& name() const
    {
        return setName.empty() || standsAlone() ? info.name : setName;
    }

    /** Parses a preset, which takes milliseconds. Throws Error. */
    Preset readPreset() const { return factory ? loadFactoryPreset(*factory) : loadPreset(path); }
};

std::string keyOfFile(const std::filesystem::path& path);
uint64_t stampOfFile(const std::filesystem::path& path);
} // namespace tailfit
