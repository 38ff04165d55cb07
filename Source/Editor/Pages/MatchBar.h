#pragma once

#include "Editor/Pages/TakeControls.h"
#include "Editor/State/ViewModel.h"
#include "Editor/Widgets/Buttons.h"
#include "Editor/Widgets/FileDialog.h"

namespace tailfit::ui
{
/** The bar under the decay plot that matches a room from a recording or from the input, and then
    its tone. */
class MatchBar : public juce::Component, private ViewModel::Observer
{
public:
    explicit MatchBar(ViewModel& owner);

private:
    void refresh() override;
    void paint(juce::Graphics& g) override;
    void resized() override;

    /** Starts to listen, or ends the listening that is under way. */
    void toggleListening(Listening purpose);
    void toggleTone();
    void chooseFile(const juce::String& title,
                    std::function<void(const std::filesystem::path&)> start);

    juce::String hint;
    FileDialog dialog{*this};
    TakeControls take{viewModel};
    FlatButton learn{"Learn", Icon::microphone, FlatButton::Style::filled,
                     "Listens to the input while the track plays, and then matches its room."};
    FlatButton open{"Open recording", Icon::open, FlatButton::Style::filled,
                    "Matches the room of a file of speech, drums or music. You can also drop the "
                    "file anywhere on this window."};
    FlatButton dry{"Add dry take", Icon::file, FlatButton::Style::filled,
                   "Opens the same sound without the room, which gives a far closer match. For a "
                   "lavalier in the recording's own file, open that file again."};
    FlatButton tone{"Match tone", Icon::sliders, FlatButton::Style::filled,
                    "Listens to the input, and then gives it the recording's level and tone. "
                    "Click again to take them off."};
};
} // namespace tailfit::ui
