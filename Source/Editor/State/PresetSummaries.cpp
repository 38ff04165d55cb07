#include "Editor/State/PresetSummaries.h"

#include "Files/FileSystem.h"
#include "Files/Preset/PresetSearch.h"

namespace tailfit::ui
{
namespace
{
/** One task reads this many presets, so that the plots never wait long.  */
constexpr size_t presetsPerTask = 6;

PresetSummary summarise(const PresetEntry& entry)
{
    try
    {
        const auto preset = entry.read();
        const DecayProfiles profiles{makeMidProfile(preset.room.model()),
                                     preset.partner ? makeMidProfile(preset.partner->model())
                                                    : nullptr};
        const auto controls = preset.controls.value_or(Controls());
        return {profiles.main ? secondsText(profiles.playedMidSeconds(controls)) : "",
                preset.room.info.tags, preset.room.info.credit};
    }
    catch (const Error&)
    {
        return {}; // The cause is reported when the preset is loaded.
    }
}
} // namespace

PresetSummaries::PresetSummaries(ViewModel& owner, std::function<void()> onProgress)
    : viewModel(owner), notifyOwner(std::move(onProgress))
{
}

void PresetSummaries::request(std::vector<PresetEntry> entries)
{
    for (const auto& entry : entries)
        if (entry.factory == nullptr &&
            assignIfChanged(writeTimes[entry.id], statusOf(entry.path).written))
            known.erase(entry.id);

    // The user's presets come first, because a search needs their tags.
    unread = std::move(entries);
    std::ranges::stable_partition(unread,
                                  [](const auto& entry) { return entry.factory == nullptr; });
    readNext();
}

void PresetSummaries::readNext()
{
    std::erase_if(unread, [this](const PresetEntry& entry) { return known.contains(entry.id); });
    if (unread.empty())
        return;

    auto batch = unread;
    batch.resize(std::min(batch.size(), presetsPerTask));
    viewModel.plotWorker().run(this,
                               [this, batch](const Progress&) -> Worker::Completion
                               {
                                   decltype(known) read;
                                   for (const auto& entry : batch)
                                       read[entry.id] = summarise(entry);
                                   return [this, read]
                                   {
                                       known.insert(read.begin(), read.end());
                                       readNext();
                                       notifyOwner();
                                   };
                               });
}

PresetSummary PresetSummaries::of(const PresetEntry& entry) const
{
    if (const auto found = known.find(entry.id); found != known.end())
        return found->second;
    if (entry.factory == nullptr)
        return {};
    return {{}, parseTags(entry.factory->tags), std::string(entry.factory->credit)};
}
} // namespace tailfit::ui
