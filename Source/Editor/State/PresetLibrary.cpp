#include "Editor/State/PresetLibrary.h"

#include "Files/Audio/AudioReader.h"
#include "Files/Preset/UserPresets.h"
#include "Files/Text.h"
#include "Session/Loading.h"

namespace tailfit::ui
{
namespace
{
std::string favouriteLineOf(const std::filesystem::path& path)
{
    auto line = oneLine(toUtf8(path.lexically_relative(userPresetFolder())));
    std::ranges::replace(line, '\\', '/');
    return line;
}
} // namespace

Preset PresetEntry::read() const
{
    return factory ? loadFactoryPreset(*factory) : loadPreset(path);
}

std::vector<PresetEntry> PresetLibrary::list()
{
    std::vector<PresetEntry> entries;
    for (const auto& room : factoryRooms())
        entries.push_back(
            {fromUtf8(room.name), fromUtf8(room.category), &room, {}, std::string(room.name)});
    std::ranges::stable_sort(entries,
                             [](const PresetEntry& a, const PresetEntry& b) {
                                 return std::tie(a.category, a.name) < std::tie(b.category, b.name);
                             });
    for (const auto& preset : listUserPresets())
        entries.push_back({fromUtf8(preset.name), fromUtf8(preset.category), nullptr, preset.path,
                           favouriteLineOf(preset.path)});

    const auto favourites = loadFavourites();
    for (auto& entry : entries)
        entry.isFavourite = favourites.contains(entry.id);
    return entries;
}

int PresetLibrary::indexOfLoaded(std::span<const PresetEntry> entries, Slot slot) const
{
    const auto room = viewModel.scene()[slot].room;
    const auto isLastChosen = lastLoaded.lock() == room;
    const auto found =
        std::find_if(entries.begin(), entries.end(),
                     [&](const PresetEntry& entry)
                     {
                         return isLastChosen
                                    ? entry == lastChosen
                                    : room != nullptr && entry.name == fromUtf8(room->info.name) &&
                                          entry.category == fromUtf8(room->info.category);
                     });
    return room == nullptr || found == entries.end() ? -1
                                                     : static_cast<int>(found - entries.begin());
}

void PresetLibrary::load(const PresetEntry& entry, Slot slot)
{
    lastChosen = entry;
    // If loading fails, the entry still counts as current, so that step() can move past it.
    lastLoaded = viewModel.scene()[slot].room;
    viewModel.fileWorker().run(this,
                               [this, entry, slot](const Progress&) -> Worker::Completion {
                                   return [this, slot, scene = sceneOf(entry.read())]
                                   { play(scene, slot); };
                               });
}

void PresetLibrary::play(Scene preset, Slot slot)
{
    lastLoaded = preset.main.room;
    if (slot == Slot::main)
        viewModel.choose(std::move(preset));
    else
        viewModel.setRoom(std::move(preset.main), slot);
}

void PresetLibrary::step(int direction)
{
    const auto entries = list();
    const auto count = static_cast<int>(entries.size());
    const auto from = indexOfLoaded(entries, Slot::main);
    if (count > 0)
        load(entries[static_cast<size_t>(juce::negativeAwareModulo(
            from < 0 ? std::min(direction, 0) : from + direction, count))]);
}

void PresetLibrary::open(juce::StringArray paths, Slot slot)
{
    // Sorting by name puts the left file of a pair before the right one.
    paths.sortNatural();
    MeasurementSource source;
    for (const auto& path : paths)
        source.files.push_back(pathFromUtf8(path.toStdString()));

    if (paths.size() > 2)
        viewModel.session().post(Message::Kind::error,
                                 "Open one room at a time: one file, or a left and right pair.");
    else if (paths.size() == 1 && looksLikePreset(source.files[0]))
        load({.path = source.files[0]}, slot);
    else if (!paths.isEmpty())
    {
        viewModel.session().loadFiles(std::move(source), viewModel.fitOptions(), slot);
        viewModel.noteFitStarted(slot);
    }
}

void PresetLibrary::openByDialog(Slot slot)
{
    dialog.open("Open a measured room or a preset",
                fromUtf8(audioWildcards()) + ";*" + fromUtf8(presetExtension),
                [this, slot](const juce::StringArray& paths) { open(paths, slot); });
}

void PresetLibrary::save(const RoomInfo& info)
{
    const auto scene = viewModel.scene();
    if (scene.main.room == nullptr)
        return;

    viewModel.fileWorker().runToEnd(
        [this, info, scene](const Progress&) -> Worker::Completion
        {
            Preset preset{*scene.main.room, {}, scene.controls};
            preset.room.info = info;
            if (scene.partner.room != nullptr)
                preset.partner = *scene.partner.room;
            const auto path = saveUserPreset(preset);

            auto renamed = scene.main;
            renamed.room = asLoaded(std::move(preset.room)).room;
            renamed.preset = settingsOf(scene);
            return [this, path, renamed, saved = scene.main.room]
            {
                if (viewModel.status().main.room == saved && !viewModel.status().fit.isBusy)
                    viewModel.setRoom(renamed);
                lastChosen = {fromUtf8(toUtf8(path.stem())), fromUtf8(renamed.room->info.category),
                              nullptr, path};
                lastLoaded = renamed.room;
                viewModel.session().post(Message::Kind::note, "Saved as " + inQuotes(path) + ".");
            };
        });
}

void PresetLibrary::toggleFavourite(const PresetEntry& entry)
{
    viewModel.fileWorker().runToEnd(
        [this, id = entry.id](const Progress&) -> Worker::Completion
        {
            setFavourite(id, !loadFavourites().contains(id));
            return [this] { onListChange(); };
        });
}

void PresetLibrary::rename(const PresetEntry& entry, const juce::String& name)
{
    const auto slot = indexOfLoaded({&entry, 1}, Slot::main) == 0 ? Slot::main : Slot::partner;
    const auto loaded =
        indexOfLoaded({&entry, 1}, slot) == 0 ? viewModel.scene()[slot].room : nullptr;
    viewModel.fileWorker().runToEnd(
        [this, entry, name, slot, loaded](const Progress&) -> Worker::Completion
        {
            const auto path = renameUserPreset(entry.path, name.toStdString());
            setFavourite(entry.id, false);
            setFavourite(favouriteLineOf(path), entry.isFavourite);
            return [this, name, slot, loaded, path]
            {
                if (auto held = viewModel.scene()[slot]; loaded != nullptr && held.room == loaded)
                {
                    auto room = *loaded;
                    room.info.name = name.toStdString();
                    lastLoaded = held.room = asLoaded(std::move(room)).room;
                    lastChosen.factory = nullptr;
                    lastChosen.path = path;
                    viewModel.setRoom(std::move(held), slot);
                }
                onListChange();
            };
        });
}

void PresetLibrary::remove(const PresetEntry& entry)
{
    viewModel.fileWorker().runToEnd(
        [this, entry](const Progress&) -> Worker::Completion
        {
            deleteUserPreset(entry.path);
            setFavourite(entry.id, false);
            return [this, path = entry.path]
            {
                viewModel.session().post(Message::Kind::note, "Deleted " + inQuotes(path) + ".");
                onListChange();
            };
        });
}
} // namespace tailfit::ui
