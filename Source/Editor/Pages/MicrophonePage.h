#pragma once

#include "Editor/State/ControlWidgets.h"
#include "Space/Spatialise.h"

namespace tailfit::ui
{
/** The page for choosing a virtual microphone pair. It plots the polar patterns from above. */
class MicrophonePage : public juce::Component, private ViewModel::Observer
{
public:
    explicit MicrophonePage(ViewModel& owner);

private:
    void refresh() override;
    void paint(juce::Graphics& g) override;
    void resized() override;

    void paintPolarPatterns(juce::Graphics& g, Area area) const;

    /** Switches to the custom pair, with the spacing, angle and pattern that the dials show. */
    void editCustomPair();

    SegmentedControl choice{"Microphones"};
    Dial spacing{infoOf(Control::micSpacing), Dial::Style::knob};
    Dial angle{infoOf(Control::micAngle), Dial::Style::knob};
    Dial pattern{infoOf(Control::micPattern), Dial::Style::knob};
    ControlDial turn{viewModel, Control::micTurn, Dial::Style::knob};
    ControlDial tilt{viewModel, Control::micTilt, Dial::Style::knob};

    Controls shown;
    bool hasDirections = false;
};
} // namespace tailfit::ui
