#include "Catalogue/Listing.h"

#include "Catalogue/Facts.h"
#include "Catalogue/FitCache.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Files/FileSystem.h"
#include "Files/FolderTree.h"
#include "Files/Preset/PresetLabels.h"
#include "Files/Preset/PresetSearch.h"
#include "Files/Preset/UserLists.h"
#include "Files/Text.h"

#include <algorithm>
#include <map>
#include <set>

namespace tailfit
{
namespace
{
/** Goes by the extension, since opening a thousand files on a slow disk takes seconds. */
bool isNamedAsAudio(const std::filesystem::path& path)
{
    const auto extension = lowerCaseExtension(path);
    if (extension == ".txt" || extension == ".ts")
        return looksLikeAudio(path);
    return !extension.empty() &&
           (std::string(audioWildcards()) + ";").find("*" + extension + ";") != std::string::npos;
}

/** Adds an entry if the file is a preset or audio. */
void addFileEntry(std::vector<Entry>& entries, const std::filesystem::path& path,
                  std::string category)
{
    const auto isPreset = lowerCaseExtension(path) == presetExtension;
    if (isPreset || isNamedAsAudio(path))
        entries.push_back({.kind = isPreset ? EntryKind::room : EntryKind::response,
                           .info = {oneLine(toUtf8(path.stem())), std::move(category)},
                           .path = path,
                           .stamp = stampOfFile(path)});
}

void markSets(std::span<Entry> entries)
{
    std::map<std::filesystem::path, Entry*> responses;
    for (auto& entry : entries)
        if (entry.kind == EntryKind::response)
            responses[entry.path] = &entry;

    for (const auto& [path, entry] : responses)
        if (const auto set = entry->setName.empty() ? findPartnerFiles(path) : std::nullopt)
            for (const auto& file : set->files)
                if (const auto member = responses.find(file); member != responses.end())
                {
                    member->second->setName = oneLine(set->name);
                    member->second->isLaterInSet = file != set->files.front();
                }
}

void sortByCategoryAndName(std::span<Entry> entries)
{
    std::vector<std::pair<std::array<std::string, 2>, Entry>> keyed;
    keyed.reserve(entries.size());
    for (auto& entry : entries)
    {
        std::array key{naturalSortKey(entry.info.category), naturalSortKey(entry.name())};
        keyed.emplace_back(std::move(key), std::move(entry));
    }
    std::ranges::stable_sort(keyed, {}, [](const auto& item) -> auto& { return item.first; });
    for (size_t i = 0; i < entries.size(); ++i)
        entries[i] = std::move(keyed[i].second);
}

/** The categories of a joined folder start with its name. */
std::vector<Entry> entriesUnder(const std::filesystem::path& root, bool isJoined)
{
    std::vector<Entry> entries;
    for (const auto& file : listFolderTree(root).files)
    {
        auto category = toUtf8(((isJoined ? root.filename() : "") / file).parent_path());
        std::ranges::replace(category, '\\', '/');
        addFileEntry(entries, root / file, oneLine(category));
    }
    for (auto& entry : entries)
    {
        entry.id = idOfFile(entry.path);
        entry.folder = isJoined ? root : "";
    }
    markSets(entries);
    sortByCategoryAndName(entries);
    return entries;
}

/** A file that two of the folders hold is listed once. */
std::vector<Entry> fileEntries()
{
    auto entries = entriesUnder(userPresetFolder(), false);
    std::set<uint64_t> stamps;
    for (const auto& entry : entries)
        stamps.insert(entry.stamp);
    for (const auto& folder : loadJoinedFolders())
        for (auto& entry : entriesUnder(folder, true))
            if (stamps.insert(entry.stamp).second)
                entries.push_back(std::move(entry));
    return entries;
}

void labelPresets(std::span<Entry> entries, std::span<const Entry> earlier)
{
    std::map<uint64_t, const Entry*> known;
    for (const auto& entry : earlier)
        known[entry.stamp] = &entry;

    for (auto& entry : entries)
    {
        if (!entry.isUserPreset())
            continue;

        const auto found = known.find(entry.stamp);
        auto labels =
            found == known.end()
                ? readPresetLabels(entry.path)
                : PresetLabels{found->second->info, found->second->kind == EntryKind::setting};
        labels.info.name = std::move(entry.info.name);
        labels.info.category = std::move(entry.info.category);
        entry.info = std::move(labels.info);
        entry.kind = labels.isSetting ? EntryKind::setting : EntryKind::room;
    }
}
} // namespace

std::string keyOfFile(const std::filesystem::path& path)
{
    return toUtf8(absolutePath(path));
}

uint64_t stampOfFile(const std::filesystem::path& path)
{
    const auto status = statusOf(path);
    return hashOfText(keyOfFile(path) + " " + std::to_string(status.numBytes) + " " +
                      std::to_string(status.written.count()));
}

std::string Entry::key() const
{
    return factory ? std::string(factory->name) : keyOfFile(path);
}

std::string idOfFile(const std::filesystem::path& path)
{
    const auto inside = path.lexically_relative(userPresetFolder());
    auto line = oneLine(toUtf8(inside.empty() || *inside.begin() == ".." ? path : inside));
    std::ranges::replace(line, '\\', '/');
    return line;
}

std::vector<Entry> listFactoryEntries()
{
    std::vector<Entry> entries;
    for (const auto& room : factoryRooms())
        entries.push_back({.kind = room.controls.empty() ? EntryKind::room : EntryKind::setting,
                           .info = labelsOf(room),
                           .factory = &room,
                           .id = std::string(room.name),
                           .facts = factsOf(room)});
    sortByCategoryAndName(entries);
    return entries;
}

std::vector<Entry> listEntries(std::span<const Entry> earlier)
{
    auto entries = listFactoryEntries();
    std::ranges::move(fileEntries(), std::back_inserter(entries));
    labelPresets(entries, earlier);

    const auto favourites = loadFavourites();
    const auto tags = loadListedTags();
    for (auto& entry : entries)
    {
        entry.isFavourite = favourites.contains(entry.id);
        if (const auto own = tags.find(entry.id); own != tags.end() && !entry.isUserPreset())
            entry.info.tags = own->second;
    }
    return entries;
}

std::vector<Entry> listEntriesIn(const std::filesystem::path& folder)
{
    std::error_code ignored;
    auto files = listFolder(folder, ignored);
    std::ranges::sort(files, {}, &FolderEntry::name);

    std::vector<Entry> entries;
    for (const auto& file : files)
        if (!file.isFolder && !file.isHidden)
            addFileEntry(entries, folder / file.name, "");
    markSets(entries);
    sortByCategoryAndName(entries);
    return entries;
}

std::optional<Preset> loadNamedEntry(const std::string& name, const Progress& progress)
{
    if (const auto* room = pathFromUtf8(name).has_parent_path() ? nullptr : findFactoryRoom(name))
        return loadFactoryPreset(*room);

    // A preset comes before a response of the same name, from which it may have been made.
    auto entries = fileEntries();
    std::ranges::stable_partition(entries, &Entry::isUserPreset);
    const auto wanted = foldCase(name);
    for (const auto& entry : entries)
        for (const auto& own : {entry.name(), entry.info.name})
            if (foldCase(own) == wanted || foldCase(entry.info.category + "/" + own) == wanted)
                return entry.isUserPreset()
                           ? entry.readPreset()
                           : Preset{importThroughCache(takeOf(readMeasurement(entry.path)), {},
                                                       progress)};
    return std::nullopt;
}
} // namespace tailfit
