#pragma once

#include "Editor/Pages/StageView.h"
#include "Editor/State/ControlWidgets.h"

namespace tailfit::ui
{
/** The page for placing the source in the room. */
class StagePage : public juce::Component, private ViewModel::Observer
{
public:
    explicit StagePage(ViewModel& owner);

private:
    void refresh() override;
    void paint(juce::Graphics& g) override;
    void resized() override;
    void visibilityChanged() override { refresh(); }

    /** Only a room with dimensions has a distance that is known. */
    std::optional<double> ownMetres;
    juce::String summary, obstacle;

    StageView view{viewModel};
    ControlDial distance{viewModel, Control::distance, Dial::Style::knob};
    ControlDial pan{viewModel, Control::pan, Dial::Style::knob};
    FlatButton direct{"Direct sound", Icon::speaker, FlatButton::Style::filled,
                      "Switches the Direct level between off and 0 dB."};
};
} // namespace tailfit::ui
