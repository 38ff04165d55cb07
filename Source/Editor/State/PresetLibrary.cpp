#include "Editor/State/PresetLibrary.h"

#include "Catalogue/Listing.h"
#include "Files/Audio/AudioReader.h"
#include "Files/FileSystem.h"
#include "Files/Preset/PresetSearch.h"
#include "Files/Preset/UserLists.h"
#include "Files/Text.h"
#include "Session/Loading.h"

namespace tailfit::ui
{
PresetLibrary::~PresetLibrary()
{
    browser().rest();
}

void PresetLibrary::load(const Entry& entry, Slot slot)
{
    viewModel.poll();
    browser().choose(entry, viewModel.fitOptions(), slot);
    viewModel.noteFitStarted(slot);
}

void PresetLibrary::step(int direction)
{
    viewModel.poll();
    browser().step(direction, viewModel.fitOptions());
    viewModel.noteFitStarted();
}

void PresetLibrary::open(juce::StringArray paths, Slot slot)
{
    // Sorting by name puts the left file of a pair before the right one.
    paths.sortNatural();
    MeasurementSource source;
    for (const auto& text : paths)
        if (auto path = pathFromUtf8(text.toStdString()); statusOf(path).kind == FileKind::folder)
            joinFolder(path, slot);
        else
            source.files.push_back(std::move(path));

    if (source.files.size() > 2)
        viewModel.session().post(Message::Kind::error,
                                 "Open one room at a time: one file, or a left and right pair. To "
                                 "browse many, drop their folder.");
    else if (!source.files.empty())
    {
        browser().open(std::move(source), viewModel.fitOptions(), slot);
        viewModel.noteFitStarted(slot);
    }
}

void PresetLibrary::openByDialog(Slot slot)
{
    dialog.open("Open a measured room or a preset",
                fromUtf8(audioWildcards()) + ";*.sofa;*" + fromUtf8(presetExtension),
                [this, slot](const juce::StringArray& paths) { open(paths, slot); });
}

void PresetLibrary::changeFiles(std::function<Worker::Completion()> work)
{
    // The task may outlive this object, but its completion does not.
    viewModel.fileWorker().runToEnd(
        [this, &catalogue = browser().catalogue(),
         change = std::move(work)](const Progress&) -> Worker::Completion
        {
            const auto completion = change();
            catalogue.refresh();
            return [this, completion]
            {
                if (completion)
                    completion();
                onListChange();
            };
        });
}

void PresetLibrary::refresh()
{
    changeFiles([] { return nullptr; });
}

void PresetLibrary::save(const RoomInfo& info)
{
    const auto scene = viewModel.scene();
    if (scene.main.room == nullptr)
        return;

    changeFiles(
        [this, info, scene]() -> Worker::Completion
        {
            Preset preset{*scene.main.room, {}, scene.controls};
            preset.room.info = info;
            if (scene.partner.room != nullptr)
                preset.partner = *scene.partner.room;
            const auto path = saveUserPreset(preset);

            auto renamed = scene.main;
            renamed.room = asLoaded(std::move(preset.room)).room;
            renamed.preset = settingsOf(scene);
            renamed.place = {keyOfFile(path)};
            return [this, path, renamed, saved = scene.main.room]
            {
                if (viewModel.status().main.room == saved && !viewModel.status().fit.isBusy)
                    viewModel.setRoom(renamed);
                viewModel.session().post(Message::Kind::note, "Saved as " + inQuotes(path) + ".");
            };
        });
}

void PresetLibrary::toggleFavourite(const Entry& entry)
{
    changeFiles(
        [id = entry.id]
        {
            setFavourite(id, !loadFavourites().contains(id));
            return nullptr;
        });
}

void PresetLibrary::retag(const Entry& entry, const juce::String& tags)
{
    changeFiles(
        [entry, parsed = parseTags(tags.toStdString())]
        {
            setTags(entry, parsed);
            return nullptr;
        });
}

void PresetLibrary::rename(const Entry& entry, const juce::String& name)
{
    const auto slot = browser().indexOfLoaded({&entry, 1}, Slot::main) ? Slot::main : Slot::partner;
    const auto loaded =
        browser().indexOfLoaded({&entry, 1}, slot) ? viewModel.scene()[slot].room : nullptr;
    changeFiles(
        [this, entry, name, slot, loaded]() -> Worker::Completion
        {
            const auto path = renameUserPreset(entry.path, name.toStdString());
            setFavourite(entry.id, false);
            setFavourite(idOfFile(path), entry.isFavourite);
            return [this, name, slot, loaded, path]
            {
                if (auto held = viewModel.scene()[slot]; loaded != nullptr && held.room == loaded)
                {
                    auto room = *loaded;
                    room.info.name = name.toStdString();
                    held.room = asLoaded(std::move(room)).room;
                    held.place.key = keyOfFile(path);
                    viewModel.setRoom(std::move(held), slot);
                }
            };
        });
}

void PresetLibrary::remove(const Entry& entry)
{
    changeFiles(
        [this, entry]() -> Worker::Completion
        {
            deleteUserPreset(entry.path);
            setFavourite(entry.id, false);
            return [this, path = entry.path]
            { viewModel.session().post(Message::Kind::note, "Deleted " + inQuotes(path) + "."); };
        });
}

void PresetLibrary::joinFolder(const std::filesystem::path& folder, Slot slot)
{
    changeFiles(
        [this, folder, slot]() -> Worker::Completion
        {
            return [this, slot, joined = setFolderJoined(folder, true)]
            {
                browser().setFilter({{Group::Kind::folder, toUtf8(joined)}});
                onFolderJoined(slot);
            };
        });
}

void PresetLibrary::leaveFolder(const std::filesystem::path& folder)
{
    changeFiles(
        [this, folder]() -> Worker::Completion
        {
            setFolderJoined(folder, false);
            return [this, folder]
            {
                viewModel.session().post(Message::Kind::note,
                                         inQuotes(folder) +
                                             " is no longer listed. Its files stay.");
            };
        });
}
} // namespace tailfit::ui
