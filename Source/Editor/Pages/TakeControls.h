#pragma once

#include "Editor/State/ViewModel.h"
#include "Editor/Widgets/Buttons.h"

namespace tailfit::ui
{
/** The channel and the time range of a matched file. A change matches the file again. */
class TakeControls : public juce::Component
{
public:
    explicit TakeControls(ViewModel& owner);

    /** The recording must have a file. Null hides the controls. */
    void show(const std::shared_ptr<const RecordedSound>& recordingToShow, bool isMatching);

private:
    void resized() override;
    void paint(juce::Graphics& g) override;

    void showSelection();
    void listChannels();
    void apply();

    ViewModel& viewModel;
    std::shared_ptr<const RecordedSound> recording;
    bool wasMatching = false;

    /** What was last asked for, which is the recording's own selection unless a match is
        running. */
    TakeSelection selection;

    /** TakeSelection::channel for each item of the list. */
    std::vector<std::string> choices;

    DropDown channel{
        "Channel", {}, "The channel that is matched. Auto finds the one that hears the room."};
    juce::TextEditor start, end;
};
} // namespace tailfit::ui
