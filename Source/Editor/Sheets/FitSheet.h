#pragma once

#include "Editor/Session/Session.h"
#include "Editor/Sheets/Sheet.h"

namespace tailfit::ui
{
/** The report of the room's fit, and the options. Changing one fits the measurement again. */
class FitSheet : public Sheet, private Session::Watcher
{
public:
    explicit FitSheet(Session& owner);

private:
    void refresh() override;
    void opened() override;
    void layOutBody() override;
    void paintBody(juce::Graphics& g) override;

    void showRoom();
    void listLayouts();
    void applyOptions();
    void paintTable(juce::Graphics& g, Area area) const;

    LoadedRoom room;
    bool wasBusy = false;

    /** For each item of the chooser. The first is empty, and lets the reader decide. */
    std::vector<std::optional<Layout>> layouts;

    Segments early{"Early part"}, method{"Method"};
    Chooser layout{
        "Channel layout", {}, "What the file's channels mean, if Tailfit guessed wrong."};
    juce::TextEditor remarks;
};
} // namespace tailfit::ui
