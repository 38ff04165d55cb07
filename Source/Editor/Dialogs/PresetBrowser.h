#pragma once

#include "Editor/Dialogs/Dialog.h"
#include "Editor/Dialogs/PresetDetails.h"
#include "Editor/State/PresetSummaries.h"
#include "Editor/Widgets/TextList.h"

namespace tailfit::ui
{
/** A dialog that lists the factory rooms and the user's presets. Selecting one loads it at once. */
class PresetBrowser : public Dialog, private ViewModel::Observer
{
public:
    PresetBrowser(ViewModel& owner, PresetLibrary& libraryToUse);

    void openFor(Slot slotToFill);

private:
    /** One row of the list of categories or of tags, with the predicate that selects its presets.
     */
    struct Filter
    {
        juce::String name;
        std::function<bool(const PresetEntry&)> accepts;
    };

    struct FilterList : TextList
    {
        using TextList::TextList;

        /** Counts the presets of each filter, and keeps the selected one if it is still there. */
        void setFilters(std::vector<Filter> newFilters, std::span<const PresetEntry> presets);
        const Filter& chosen() const;

        std::vector<Filter> filters;
    };

    /** The search field has a magnifying glass. */
    struct SearchField : ListField
    {
        void paintOverChildren(juce::Graphics& g) override;
    };

    void refresh() override;
    void layOutBody() override;
    void paintBody(juce::Graphics& g) override;
    bool keyPressed(const juce::KeyPress& key) override;

    void readEntries();
    void listCategories();
    void listTags();
    void listRooms();
    void showLoaded();

    PresetLibrary& library;
    PresetSummaries summaries;
    Slot slot = Slot::main;
    std::vector<PresetEntry> entries, listed;
    std::shared_ptr<const Room> room;

    /** True from typing until a preset is chosen. The return key then loads the best match. */
    bool isSearching = false;

    SearchField search;
    FilterList categories{"Categories"}, tags{"Tags"};
    TextList rooms{"Rooms"};
    PresetDetails details{viewModel, library};
    FlatButton init{"Init", Icon::reset, FlatButton::Style::filled,
                    "Resets every control and removes the second room. The first room stays."};
    FlatButton copy{"Copy A to B", Icon::none, FlatButton::Style::filled,
                    "Copies the present rooms and controls to the other side of A/B."};
    FlatButton showFolder{"My folder", Icon::open, FlatButton::Style::filled,
                          "Shows the folder of your presets, where each sub-folder is a category."};
};
} // namespace tailfit::ui
