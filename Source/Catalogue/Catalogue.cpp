#include "Catalogue/Catalogue.h"

#include "Catalogue/Facts.h"
#include "Catalogue/Listing.h"
#include "Files/FolderLock.h"
#include "Files/Preset/UserLists.h"

#include <utility>

namespace tailfit
{
namespace
{
/** The whole index is written at once, so new facts wait until they are this share of it. */
constexpr size_t knownFactsPerUnstored = 200;
} // namespace

Catalogue::~Catalogue()
{
    if (!unstored.empty())
        ignoringFailure([this] { addToFactsIndex(unstored); });
}

Catalogue::Entries Catalogue::entriesSoFar()
{
    static const auto factory = std::make_shared<const std::vector<Entry>>(listFactoryEntries());
    const std::lock_guard lock(mutex);
    return newest ? newest : factory;
}

Catalogue::Entries Catalogue::entries()
{
    if (const std::lock_guard lock(mutex); newest)
        return newest;
    return refresh();
}

Catalogue::Entries Catalogue::refresh()
{
    // Listings take turns, so that an older one never replaces a newer.
    const std::lock_guard turn(listingMutex);
    std::unique_lock lock(mutex);
    const auto earlier = newest;
    lock.unlock();

    auto listed = earlier ? listEntries(*earlier) : listEntries();
    auto stored = readFactsIndex();
    lock.lock();
    known.merge(stored);
    publish(std::move(listed));
    return newest;
}

void Catalogue::publish(std::vector<Entry> listed)
{
    for (auto& entry : listed)
        if (const auto found = known.find(entry.stamp); found != known.end() && !entry.factory)
            entry.facts = found->second;
    newest = std::make_shared<const std::vector<Entry>>(std::move(listed));
}

void Catalogue::keep(const FactsIndex& found)
{
    if (found.empty())
        return;

    std::unique_lock lock(mutex);
    for (const auto& [stamp, facts] : found)
        if (!facts.isEstimate || !known.contains(stamp))
            known[stamp] = unstored[stamp] = facts;
    if (newest)
        publish(*newest);
    if (unstored.size() * knownFactsPerUnstored < known.size())
        return;

    const auto added = std::exchange(unstored, {});
    lock.unlock();
    addToFactsIndex(added);
}

void Catalogue::survey(std::span<const Entry> unread, const Progress& progress)
{
    FactsIndex found;
    for (const auto& entry : unread)
    {
        progress.report(static_cast<double>(found.size()) / static_cast<double>(unread.size()),
                        "Reading");
        found[entry.stamp] = readFacts(entry);
    }
    keep(found);
}

void Catalogue::noteFit(const std::filesystem::path& file, const Room& room)
{
    auto facts = factsOf(room, nullptr, Controls());
    facts.standsAlone = !firstFinding(room.findings, FindingCode::partnersJoined) &&
                        !firstFinding(room.findings, FindingCode::partnersJoinedWithoutLfe);

    // What is known may be of an earlier fit, or of a room whose file had changed under it.
    const auto stamp = stampOfFile(file);
    if (const std::lock_guard lock(mutex); known.contains(stamp) && known[stamp] == facts)
        return;
    keep({{stamp, facts}});
}

std::vector<Entry> unsurveyed(std::span<const Entry> entries, size_t most)
{
    std::vector<Entry> unread;
    for (const auto wantsPresets : {true, false})
        for (const auto& entry : entries)
            if (!entry.facts && entry.isUserPreset() == wantsPresets && unread.size() < most)
                unread.push_back(entry);
    return unread;
}

void setTags(const Entry& entry, const std::vector<std::string>& tags)
{
    if (!entry.isUserPreset())
        return setListedTags(entry.id, tags);

    const FolderLock lock(entry.path.parent_path());
    auto preset = entry.readPreset();
    preset.room.info.tags = tags;
    savePreset(entry.path, preset);
}
} // namespace tailfit
