#pragma once

#include "Editor/State/PresetLibrary.h"
#include "Editor/Widgets/Buttons.h"

namespace tailfit::ui
{
/** The browser's right-hand side. It describes what a slot is playing, and marks, tags, renames or
   deletes the preset that it came from. */
class PresetDetails : public juce::Component
{
public:
    PresetDetails(ViewModel& owner, PresetLibrary& libraryToUse);

    /** The entry is empty if the room did not come from a listed preset. Of one that is not
        loaded, only the name is shown. */
    void show(Slot slot, const std::optional<Entry>& shownEntry, bool isEntryLoaded);

    /** It is called when a prompt that may have had the keyboard focus has gone. */
    std::function<void()> onPromptClosed = [] {};

private:
    enum class Mode
    {
        showing,
        tagging,
        renaming,
        deleting
    };

    void paint(juce::Graphics& g) override;
    void resized() override;

    void paintDecay(juce::Graphics& g, Area plot) const;
    void setMode(Mode newMode);
    void closePrompt();
    void finish();

    ViewModel& viewModel;
    PresetLibrary& library;
    std::optional<Entry> entry;
    bool isLoaded = true;
    std::shared_ptr<const Room> room, partner;
    RoomTimes times;
    std::optional<RoomTimes> partnerTimes;
    HeardTime heard;
    DecayProfiles profiles;
    Controls controls;
    Mode mode = Mode::showing;

    FlatButton favourite{"Favourite", Icon::star, FlatButton::Style::iconOnly,
                         "Lists this preset under Favourites."};
    FlatButton retag{"Edit tags", Icon::none, FlatButton::Style::filled,
                     "Sets the tags that this is listed under. The file of a factory preset or a "
                     "response stays as it is."};
    FlatButton rename{"Rename", Icon::none, FlatButton::Style::filled, "Renames this preset."};
    FlatButton remove{"Delete", Icon::none, FlatButton::Style::filled,
                      "Deletes this preset's file."};
    juce::TextEditor answer;
    FlatButton confirm{"Confirm", Icon::none, FlatButton::Style::primary, {}};
    FlatButton keep{"Keep it", Icon::none, FlatButton::Style::filled,
                    "Leaves the preset as it is."};
};
} // namespace tailfit::ui
