#include "Session/Browser.h"

#include "Catalogue/Listing.h"
#include "Files/FileSystem.h"
#include "Files/Preset/Preset.h"
#include "Files/Text.h"
#include "Player/Player.h"
#include "Player/Requests.h"

#include <algorithm>

namespace tailfit
{
namespace
{
/** In a folder of songs, looking ahead gives up after this many files. */
constexpr size_t mostEntriesAhead = 8;

Message noteOnSkipped(const std::vector<std::filesystem::path>& files)
{
    if (files.empty())
        return {};
    return {Message::Kind::note,
            "Passed over " + inQuotes(files.front().filename()) +
                (files.size() == 1
                     ? ", which is not a room."
                     : " and " + std::to_string(files.size() - 1) + " more, which are not rooms.")};
}
} // namespace

Browser::~Browser()
{
    fitter.cancel();
    fitter.waitUntilIdle();
}

Filter Browser::filter() const
{
    const std::lock_guard lock(mutex);
    return chosenFilter;
}

void Browser::setFilter(Filter newFilter)
{
    const auto place = placeOf(Slot::main);
    const std::lock_guard lock(mutex);
    if (newFilter != chosenFilter)
        keyLeftForFilter = place.key;
    chosenFilter = std::move(newFilter);
}

ListPlace Browser::placeOf(Slot slot)
{
    const auto status = store.status();
    if (status.fit.isBusy && status.fit.slot == slot && !status.fit.place.key.empty())
        return status.fit.place;

    // A reopened project knows only the files of its rooms.
    const auto& room = slot == Slot::main ? status.main : status.partner;
    if (room.place.key.empty() && !room.source.files.empty())
        return {keyOfFile(room.source.files.front()), true};
    return room.place;
}

std::filesystem::path Browser::steppedFolder()
{
    const auto place = placeOf(Slot::main);
    const std::lock_guard lock(mutex);
    return place.isInFolder && place.key != keyLeftForFilter ? pathFromUtf8(place.key).parent_path()
                                                             : std::filesystem::path();
}

std::optional<size_t> Browser::indexOfLoaded(std::span<const Entry> entries, Slot slot)
{
    const auto key = placeOf(slot).key;
    const auto room = store.scene()[slot].room;
    const auto fileName = pathFromUtf8(key).filename();
    const auto found = std::ranges::find_if(
        entries,
        [&](const Entry& entry)
        {
            if (!key.empty())
                return (entry.factory || entry.path.filename() == fileName) && entry.key() == key;
            return room && entry.kind != EntryKind::response && entry.name() == room->info.name &&
                   entry.info.category == room->info.category;
        });
    if (found == entries.end())
        return std::nullopt;
    return static_cast<size_t>(found - entries.begin());
}

void Browser::open(MeasurementSource source, const ImportOptions& options, Slot slot)
{
    {
        const std::lock_guard lock(mutex);
        keyLeftForFilter.clear();
        lastDirection = 1;
        folderEntries.reset();
    }
    if (source.files.size() == 1 && looksLikePreset(source.files.front()))
    {
        const auto& file = source.files.front();
        return load({{.info = {oneLine(toUtf8(file.stem()))}, .path = file}}, true, options, slot);
    }

    neighbours.rest();
    fitter.fit({{}, {}, std::move(source), options}, slot);
    if (slot == Slot::main)
        lookAheadAfterLoad(options);
}

void Browser::choose(const Entry& entry, const ImportOptions& options, Slot slot)
{
    auto chosen = entry;
    chosen.isLaterInSet = false;
    load({std::move(chosen)}, false, options, slot);
}

Catalogue::Entries Browser::entriesIn(const std::filesystem::path& folder, bool mustListAgain)
{
    if (const std::lock_guard lock(mutex);
        !mustListAgain && folderEntries && folder == listedFolder)
        return folderEntries;

    auto listed = std::make_shared<const std::vector<Entry>>(listEntriesIn(folder));
    const std::lock_guard lock(mutex);
    listedFolder = folder;
    return folderEntries = std::move(listed);
}

std::vector<Entry> Browser::entriesOnward(int direction, const std::filesystem::path& folder)
{
    auto entries = folder.empty() ? filter().apply(*listing.entries()) : *entriesIn(folder, false);
    if (direction < 0)
        std::ranges::reverse(entries);
    if (const auto index = indexOfLoaded(entries, Slot::main))
        std::ranges::rotate(entries, entries.begin() + static_cast<ptrdiff_t>(*index) + 1);
    return entries;
}

void Browser::step(int direction, const ImportOptions& options)
{
    {
        const std::lock_guard lock(mutex);
        lastDirection = direction;
    }

    // The folder of a project's response may be gone.
    auto folder = steppedFolder();
    if (!folder.empty() && entriesIn(folder, false)->empty())
        folder.clear();

    auto entries = entriesOnward(direction, folder);
    if (entries.empty() || (entries.size() == 1 && indexOfLoaded(entries, Slot::main)))
        return store.post(Message::Kind::note,
                          folder.empty()
                              ? "The arrows follow the browser's filter, which lists no other room."
                              : "There is no other room in " + inQuotes(folder) + ".");
    load(std::move(entries), !folder.empty(), options, Slot::main);
}

void Browser::load(std::vector<Entry> entries, bool isInFolder, const ImportOptions& options,
                   Slot slot)
{
    // A step that comes before this one has landed goes on from here.
    const auto listed = std::ranges::find_if(entries, &Entry::isListed);
    const auto& first = listed == entries.end() ? entries.front() : *listed;
    FitStatus status{.slot = slot,
                     .name = first.name(),
                     .place = {first.key(), isInFolder},
                     .isPreset = first.kind != EntryKind::response};
    fitter.load(std::move(status),
                [this, isInFolder, options, tried = std::move(entries)](
                    const Progress& progress, const Fitter::Preview& preview)
                {
                    auto result = firstRoomOf(tried, options, progress, preview);
                    result.room.place.isInFolder = isInFolder;
                    return result;
                });
    if (slot == Slot::main)
        lookAheadAfterLoad(options);
}

JobResult Browser::firstRoomOf(std::span<const Entry> entries, const ImportOptions& options,
                               const Progress& progress, const Fitter::Preview& preview)
{
    std::vector<std::filesystem::path> skipped;
    for (const auto& entry : entries)
    {
        try
        {
            progress.report(0, "Reading");
            auto result = neighbours.find(entry, options, progress);

            if (!result)
                result = loadedEntry(entry, options, progress, preview);
            if (!result)
                continue;

            // Choosing the playing room again must give a new one, or it could not be undone.
            if (auto& room = result->room.room; room && room == store.scene().main.room)
                room = std::make_shared<const Room>(*room);
            result->room.place.key = entry.key();
            result->message = noteOnSkipped(skipped);
            return std::move(*result);
        }
        catch (const Cancelled&)
        {
            throw;
        }
        catch (const Error&)
        {
            if (entries.size() == 1)
                throw;
            skipped.push_back(entry.path);
        }
    }
    throw Error("none of the files there is a room");
}

void Browser::lookAhead(const ImportOptions& options)
{
    isListingStale = true;
    neighbours.follow([this, options] { return planAhead(options); });
}

void Browser::lookAheadAfterLoad(const ImportOptions& options)
{
    const std::lock_guard lock(mutex);
    fitter.afterwards(
        [this, options, restsAtStart = numRests]
        {
            if (const std::lock_guard later(mutex); numRests == restsAtStart)
                neighbours.follow([this, options] { return planAhead(options); });
        });
}

void Browser::rest()
{
    const std::lock_guard lock(mutex);
    ++numRests;
    neighbours.rest();
}

std::optional<LookAhead::Plan> Browser::planAhead(const ImportOptions& options)
{
    const auto status = store.status();
    if (status.fit.isBusy)
        return std::nullopt;

    const auto folder = steppedFolder();
    if (!folder.empty())
        entriesIn(folder, true);
    else if (isListingStale.exchange(false))
        listing.refresh();
    if (status.main.take && status.main.source.files.size() == 1)
        listing.noteFit(status.main.source.files.front(), *status.main.room);

    std::unique_lock lock(mutex);
    const auto direction = lastDirection;
    lock.unlock();

    LookAhead::Plan plan{entriesOnward(direction, folder),
                         entriesOnward(-direction, folder),
                         placeOf(Slot::main).key,
                         options,
                         {}};
    for (auto* entries : {&plan.onward, &plan.back})
    {
        std::erase_if(*entries, [&](const Entry& entry) { return entry.key() == plan.presentKey; });
        entries->resize(std::min(entries->size(), mostEntriesAhead));
    }
    plan.requestFor = [this](const JobResult& result) -> std::optional<ResponseRequest>
    {
        const auto setup = player.preparedSetup();
        if (!setup)
            return std::nullopt;

        auto request = requestFor(afterResult(result, store.scene()));
        request.beatsPerMinute = player.beatsPerMinute();
        return convolvedRequest(std::move(request), setup);
    };
    return plan;
}
} // namespace tailfit
