#pragma once

#include "Editor/Dialogs/Dialog.h"
#include "Editor/State/ViewModel.h"

namespace tailfit::ui
{
/** A dialog with the fit's report and options. Changing an option fits the measurement again. */
class FitDialog : public Dialog, private ViewModel::Observer
{
public:
    explicit FitDialog(ViewModel& owner);

private:
    void refresh() override;
    void opened() override;
    void layOutBody() override;
    void paintBody(juce::Graphics& g) override;

    void showRoom();
    void listLayouts();
    void applyOptions();
    void paintTable(juce::Graphics& g, Area area) const;
    void paintEstimate(juce::Graphics& g, Area area) const;

    LoadedRoom loaded;
    bool wasBusy = false;

    /** The layout for each item of the drop-down list. The first is empty, which means that the
        layout is detected from the file. */
    std::vector<std::optional<Layout>> layouts;

    SegmentedControl keep{"Keep of the recording"}, method{"Method"};
    DropDown layout{
        "Channel layout", {}, "What the file's channels mean, if Tailfit guessed wrong."};
    juce::TextEditor remarks;
};
} // namespace tailfit::ui
