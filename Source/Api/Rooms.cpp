#include "Api/Handles.h"
#include "Api/SummaryJson.h"
#include "Catalogue/Listing.h"
#include "Files/FileSystem.h"
#include "Files/Preset/FactoryRooms.h"
#include "Files/Preset/UserPresets.h"
#include "Files/Text.h"

namespace tailfit::api
{
namespace
{
/** Names the factory rooms whose names contain the unknown one. */
std::string presetNameSuggestion(const std::string& name)
{
    std::string alike;
    for (const auto& room : factoryRooms())
        if (name.size() > 2 && toLowerCase(room.name).find(toLowerCase(name)) != std::string::npos)
            alike.append(alike.empty() ? "try '" : " or '").append(room.name).append("'");
    return alike.empty() ? "'tailfit presets' lists them" : alike;
}

Preset findPreset(const std::string& pathOrName, const Progress& progress)
{
    const auto path = pathFromUtf8(pathOrName);
    const auto kind = statusOf(path).kind;
    const auto isThere = kind != FileKind::missing;
    if (isThere && kind != FileKind::folder)
        return loadPreset(path);
    if (auto preset = loadNamedEntry(pathOrName, progress))
        return std::move(*preset);
    if (isThere || path.has_parent_path())
        return loadPreset(path);
    throw Error("cannot read " + inQuotes(path) + ": no such file, and no preset of that name (" +
                presetNameSuggestion(pathOrName) + ")");
}

Room roomOf(Preset preset)
{
    return Room(std::make_shared<Room::Impl>(Room::Impl{std::move(preset)}));
}
} // namespace

Room asStored(Room::Impl made)
{
    made.storedText = presetText(made.preset);
    made.preset = parsePreset(made.storedText);
    return Room(std::make_shared<Room::Impl>(std::move(made)));
}

Room Room::fromText(std::string_view text)
{
    return roomOf(parsePreset(text));
}

std::string Room::text() const
{
    return presetText(impl->preset);
}

void Room::save(const std::filesystem::path& file) const
{
    savePreset(file, impl->preset);
}

std::string Room::name() const
{
    return impl->preset.room.info.name;
}

Room Room::named(const std::string& newName) const
{
    auto preset = impl->preset;
    preset.room.info.name = newName;
    return roomOf(std::move(preset));
}

std::string Room::summary() const
{
    return roomSummaryJson(impl->preset.room).dump();
}

Room load(const std::string& pathOrName, const Observer& observer)
{
    return roomOf(findPreset(pathOrName, progressOf(observer)));
}

std::vector<std::string> presets()
{
    std::vector<std::string> names;
    for (const auto& room : factoryRooms())
        names.emplace_back(room.name);
    return names;
}
} // namespace tailfit::api
