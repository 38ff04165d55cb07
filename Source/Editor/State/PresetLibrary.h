#pragma once

#include "Editor/State/ViewModel.h"
#include "Editor/Widgets/FileDialog.h"
#include "Files/Preset/FactoryRooms.h"
#include "Files/Preset/Preset.h"

namespace tailfit::ui
{
/** The most characters of a preset's name or category.  */
inline constexpr int maxPresetNameLength = 100;

/** One entry of the preset list: a factory room or, if `factory` is null, a user's preset file. */
struct PresetEntry
{
    juce::String name, category;
    const FactoryRoom* factory = nullptr;
    std::filesystem::path path = {};

    /** The line that stands for it among the favourites. */
    std::string id = {};
    bool isFavourite = false;

    /** Parses the preset, which is too slow for the message thread. Throws Error. */
    Preset read() const;

    bool operator==(const PresetEntry& other) const
    {
        return factory == other.factory && path == other.path;
    }
};

/** Loads presets and measured impulse responses into a view model, and looks after the user's
    presets. */
class PresetLibrary
{
public:
    PresetLibrary(ViewModel& owner, juce::Component& window) : viewModel(owner), dialog(window) {}

    /** Lists the factory rooms, followed by the presets that are now in the user's folder. */
    static std::vector<PresetEntry> list();

    /** Returns the index of the entry that is loaded or loading in the slot, or -1 if none is. */
    int indexOfLoaded(std::span<const PresetEntry> entries, Slot slot) const;

    /** Loads a preset in the background. */
    void load(const PresetEntry& entry, Slot slot = Slot::main);

    /** Loads the next (+1) or previous (-1) preset, wrapping around at the ends of the list. */
    void step(int direction);

    /** Opens one preset, one measurement, or the two files of a left and right pair. */
    void open(juce::StringArray paths, Slot slot = Slot::main);
    void openByDialog(Slot slot = Slot::main);

    /** Saves the rooms and controls in the user's folder, and renames the loaded room to match. */
    void save(const RoomInfo& info);

    /** These work in the background, and then call onListChange. Only a user's preset can be
        renamed or removed. */
    void toggleFavourite(const PresetEntry& entry);
    void rename(const PresetEntry& entry, const juce::String& name);
    void remove(const PresetEntry& entry);

    std::function<void()> onListChange = [] {};

private:
    void play(Scene preset, Slot slot);

    ViewModel& viewModel;
    FileDialog dialog;

    /** The last entry chosen and its model. They distinguish a user's preset from a factory room of
        the same name. */
    PresetEntry lastChosen;
    std::weak_ptr<const Room> lastLoaded;
};
} // namespace tailfit::ui
