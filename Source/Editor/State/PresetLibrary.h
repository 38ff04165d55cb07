#pragma once

#include "Editor/State/ViewModel.h"
#include "Editor/Widgets/FileDialog.h"
#include "Session/Browser.h"

namespace tailfit::ui
{
/** The most characters of a preset's name or category, and of its credit or its tags. */
inline constexpr int maxPresetNameLength = 100, maxPresetLabelLength = 1000;

/** The window's side of the session's Browser. It also changes the user's presets and lists, in the
    background. */
class PresetLibrary
{
public:
    PresetLibrary(ViewModel& owner, juce::Component& window) : viewModel(owner), dialog(window) {}

    /** Frees the rooms that were fitted ahead. */
    ~PresetLibrary();

    Browser& browser() { return viewModel.session().browser(); }

    void load(const Entry& entry, Slot slot = Slot::main);
    void step(int direction);
    void lookAhead() { browser().lookAhead(viewModel.fitOptions()); }

    /** Opens one preset, one measurement, or the two files of a left and right pair. Folders join
        the browser instead. */
    void open(juce::StringArray paths, Slot slot = Slot::main);
    void openByDialog(Slot slot = Slot::main);

    /** Saves the rooms and controls in the user's folder, and renames the loaded room to match. */
    void save(const RoomInfo& info);

    /** These work in the background, and then call onListChange. Only a user's preset can be
        renamed or removed. */
    void refresh();
    void toggleFavourite(const Entry& entry);
    void retag(const Entry& entry, const juce::String& tags);
    void rename(const Entry& entry, const juce::String& name);
    void remove(const Entry& entry);
    void leaveFolder(const std::filesystem::path& folder);

    /** This sets the browser's filter to the folder, and calls onFolderJoined. */
    void joinFolder(const std::filesystem::path& folder, Slot slot = Slot::main);

    std::function<void()> onListChange = [] {};
    std::function<void(Slot)> onFolderJoined = [](Slot) {};

private:
    /** Does the work, lists the folders again, and calls what the work returns, if anything. */
    void changeFiles(std::function<Worker::Completion()> work);

    ViewModel& viewModel;
    FileDialog dialog;
};
} // namespace tailfit::ui
