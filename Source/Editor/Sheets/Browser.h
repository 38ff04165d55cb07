#pragma once

#include "Editor/Session/Library.h"
#include "Editor/Sheets/Sheet.h"
#include "Editor/Widgets/TextList.h"

namespace tailfit::ui
{
/** The factory rooms and the user's presets. Selecting one plays it at once. */
class Browser : public Sheet, private Session::Watcher
{
public:
    Browser(Session& owner, Library& libraryToUse);

    void openFor(Slot slotToFill);

private:
    /** A row of the left-hand list. */
    struct Shelf
    {
        juce::String name;
        std::function<bool(const PresetEntry&)> holds;
    };

    void refresh() override;
    void layOutBody() override;
    void paintBody(juce::Graphics& g) override;
    bool keyPressed(const juce::KeyPress& key) override;

    void timeFactoryRooms();
    void listShelves();
    void listRooms();
    void paintDecay(juce::Graphics& g, Area plot) const;

    Library& library;
    Slot slot = Slot::main;
    std::vector<PresetEntry> entries, listed;
    std::vector<Shelf> shelves;
    std::map<const FactoryRoom*, juce::String> decayTimes;
    std::shared_ptr<const RoomModel> room;
    std::shared_ptr<const DecayProfile> profile;

    /** It passes the up and down keys on, so that they move through the rooms. */
    struct SearchField : juce::TextEditor
    {
        bool keyPressed(const juce::KeyPress& key) override;
        void paintOverChildren(juce::Graphics& g) override;
    } search;

    TextList categories{"Categories"}, rooms{"Rooms"};
    Pill showFolder{"Show my folder", Icon::open, Pill::Style::filled,
                    "Shows the folder of your presets, where you can rename, move or delete them."};
};
} // namespace tailfit::ui
