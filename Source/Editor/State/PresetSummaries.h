#pragma once

#include "Editor/State/PresetLibrary.h"

namespace tailfit::ui
{
/** What the browser lists about a preset that only its file can tell. */
struct PresetSummary
{
    /** The decay time that the preset plays, with its own controls and second room. It is empty if
        the preset cannot be read. */
    juce::String seconds;
    std::vector<std::string> tags = {};
    std::string credit = {};
};

/** Reads presets in the background, a few at a time, and remembers them until their files change.
 */
class PresetSummaries
{
public:
    PresetSummaries(ViewModel& owner, std::function<void()> onProgress);

    /** Starts to read those of the entries that are not known yet. */
    void request(std::vector<PresetEntry> entries);

    /** A preset that has not been read has no decay time, and only a factory one has its labels. */
    PresetSummary of(const PresetEntry& entry) const;

private:
    void readNext();

    ViewModel& viewModel;
    std::function<void()> notifyOwner;
    std::vector<PresetEntry> unread;
    std::map<std::string, PresetSummary> known;
    std::map<std::string, std::chrono::microseconds> writeTimes;
};
} // namespace tailfit::ui
