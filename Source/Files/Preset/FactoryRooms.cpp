#include "Files/Preset/FactoryRooms.h"

#include "Files/Preset/PresetSearch.h"
#include "Files/Text.h"
#include "Model/Salt.h"

#include <array>

namespace tailfit
{
namespace
{
#include "EmbeddedRooms.inc"

constexpr std::string_view defaultRoomName = "Concert Hall";

std::string lettersOfName(std::string_view name)
{
    auto letters = toLowerCase(name);
    if (letters.ends_with(presetExtension))
        letters.resize(letters.size() - presetExtension.size());

    const auto isPunctuation = [](unsigned char c)
    { return c < 128 && !(c >= 'a' && c <= 'z') && !(c >= '0' && c <= '9'); };
    std::erase_if(letters, isPunctuation);
    return letters;
}

std::optional<Controls> parseFactoryControls(std::string_view assignments)
{
    if (assignments.empty())
        return std::nullopt;

    Controls controls;
    for (size_t start = 0; start < assignments.size();)
    {
        const auto end = std::min(assignments.find(' ', start), assignments.size());
        controls.assign(assignments.substr(start, end - start));
        start = end + 1;
    }
    return controls;
}
} // namespace

std::span<const FactoryRoom> factoryRooms()
{
    return embeddedRooms;
}

const FactoryRoom* findFactoryRoom(std::string_view name)
{
    const auto wanted = lettersOfName(name);
    for (const auto& room : factoryRooms())
        if (lettersOfName(room.name) == wanted)
            return &room;
    return nullptr;
}

const FactoryRoom& defaultFactoryRoom()
{
    if (const auto* room = findFactoryRoom(defaultRoomName))
        return *room;
    throw Error("this build lacks the factory room " + std::string(defaultRoomName));
}

std::optional<size_t> factoryIndexOf(const RoomInfo& info)
{
    for (const auto& room : factoryRooms())
        if (room.name == info.name && room.category == info.category && room.credit == info.credit)
            return static_cast<size_t>(&room - factoryRooms().data());
    return std::nullopt;
}

const std::optional<Controls>& factoryControls(const FactoryRoom& room)
{
    static const auto parsed = []
    {
        std::vector<std::optional<Controls>> all;
        all.reserve(embeddedRooms.size());
        for (const auto& entry : embeddedRooms)
            all.push_back(parseFactoryControls(entry.controls));
        return all;
    }();
    return parsed.at(static_cast<size_t>(&room - embeddedRooms.data()));
}

RoomInfo labelsOf(const FactoryRoom& room)
{
    return {std::string(room.name),    std::string(room.category), std::string(room.credit),
            std::string(room.licence), parseTags(room.tags),       std::string(room.description)};
}

Preset loadFactoryPreset(const FactoryRoom& room)
{
    auto preset = parsePreset(room.text);
    preset.room.info = labelsOf(room);
    preset.controls = factoryControls(room);
    if (preset.controls)
        preset.room.salt = saltOf(room.name);
    return preset;
}

Room loadFactoryRoom(const FactoryRoom& room)
{
    return loadFactoryPreset(room).room;
}
} // namespace tailfit
