#pragma once

#include "Editor/State/PresetLibrary.h"
#include "Editor/Widgets/Buttons.h"

namespace tailfit::ui
{
/** The browser's right-hand side. It describes what a slot is playing, and marks, renames or
   deletes the preset that it came from. */
class PresetDetails : public juce::Component
{
public:
    PresetDetails(ViewModel& owner, PresetLibrary& libraryToUse);

    /** The entry is empty if the room did not come from a listed preset. */
    void show(Slot slot, const std::optional<PresetEntry>& loadedEntry);

private:
    enum class Mode
    {
        showing,
        renaming,
        deleting
    };

    void paint(juce::Graphics& g) override;
    void resized() override;

    void paintDecay(juce::Graphics& g, Area plot) const;
    void setMode(Mode newMode);
    void finish();

    ViewModel& viewModel;
    PresetLibrary& library;
    std::optional<PresetEntry> entry;
    std::shared_ptr<const Room> room;
    DecayProfiles profiles;
    Controls controls;
    Mode mode = Mode::showing;

    FlatButton favourite{"Favourite", Icon::star, FlatButton::Style::iconOnly,
                         "Lists this preset under Favourites."};
    FlatButton rename{"Rename", Icon::pencil, FlatButton::Style::filled, "Renames this preset."};
    FlatButton remove{"Delete", Icon::bin, FlatButton::Style::filled,
                      "Deletes this preset's file."};
    juce::TextEditor newName;
    FlatButton confirm{"Confirm", Icon::none, FlatButton::Style::primary, {}};
    FlatButton keep{"Keep it", Icon::none, FlatButton::Style::filled,
                    "Leaves the preset as it is."};
};
} // namespace tailfit::ui
