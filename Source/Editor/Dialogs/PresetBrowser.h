#pragma once

#include "Editor/Dialogs/Dialog.h"
#include "Editor/Dialogs/EntryTable.h"
#include "Editor/Dialogs/PresetDetails.h"

namespace tailfit::ui
{
/** A dialog that lists the catalogue through the session's filter. Selecting an entry loads it at
    once. */
class PresetBrowser : public Dialog, private ViewModel::Observer, private juce::Timer
{
public:
    PresetBrowser(ViewModel& owner, PresetLibrary& libraryToUse);

    void openFor(Slot slotToFill);

private:
    /** The search field has a magnifying glass. */
    struct SearchField : ListField
    {
        void paintOverChildren(juce::Graphics& g) override;
    };

    void refresh() override;
    void closed() override { stopTimer(); }
    void timerCallback() override;
    void layOutBody() override;
    void paintBody(juce::Graphics& g) override;
    bool keyPressed(const juce::KeyPress& key) override;

    void connectLists();
    void connectButtons();
    void applyFilter();

    /** Shows the newest listing, and goes on to read the times that it lacks. */
    void showEntries();
    void surveyMore();
    std::optional<Entry> selectedEntry();
    void listGroups();
    void listTags();
    void listRooms();
    void selectLoaded();
    void showLoaded();

    PresetLibrary& library;
    Slot slot = Slot::main;
    Filter filter;
    Catalogue::Entries entries;
    std::vector<Group> groups;
    std::vector<std::string> tagNames;
    std::shared_ptr<const Room> room;

    /** True from typing until a preset is chosen. The return key then loads the best match. */
    bool isSearching = false;
    bool isSurveying = false;

    SearchField search;
    TextList categories{"Categories"}, tags{"Tags"};
    EntryTable table;
    PresetDetails details{viewModel, library};
    FlatButton joinFolder{"Add its folder", Icon::none, FlatButton::Style::filled,
                          "Lists the folder of the opened file here. You can also drop any folder "
                          "on this window."};
    FlatButton leaveFolder{"Remove folder", Icon::none, FlatButton::Style::filled,
                           "Takes this folder out of the browser. Its files stay where they are."};
    FlatButton init{"Init", Icon::reset, FlatButton::Style::filled,
                    "Resets every control and removes the second room. The first room stays."};
    FlatButton copy{"Copy A to B", Icon::none, FlatButton::Style::filled,
                    "Copies the present rooms and controls to the other side of A/B."};
    FlatButton showFolder{"My folder", Icon::open, FlatButton::Style::filled,
                          "Shows the folder of your presets and responses, where each sub-folder "
                          "is a category."};
};
} // namespace tailfit::ui
