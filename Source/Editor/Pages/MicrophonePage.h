#pragma once

#include "Editor/State/ControlWidgets.h"
#include "Editor/Widgets/FileDialog.h"
#include "Space/Spatialise.h"

namespace tailfit::ui
{
/** The page for choosing a virtual microphone pair or a head. It plots either from above. */
class MicrophonePage : public juce::Component, private ViewModel::Observer
{
public:
    explicit MicrophonePage(ViewModel& owner);

private:
    void refresh() override;
    void paint(juce::Graphics& g) override;
    void resized() override;

    void paintPolarPatterns(juce::Graphics& g, Area area) const;
    void paintHead(juce::Graphics& g, Area area) const;
    void choose(int index);
    void chooseHeadFile();

    /** Switches to the custom pair, with the spacing, angle and pattern that the dials show. */
    void editCustomPair();

    SegmentedControl choice{"Microphones"};
    Dial spacing{infoOf(Control::micSpacing), Dial::Style::knob};
    Dial angle{infoOf(Control::micAngle), Dial::Style::knob};
    Dial pattern{infoOf(Control::micPattern), Dial::Style::knob};
    ControlDial turn{viewModel, Control::micTurn, Dial::Style::knob};
    ControlDial tilt{viewModel, Control::micTilt, Dial::Style::knob};
    FlatButton loadHead{"Load head", Icon::none, FlatButton::Style::filled,
                        "Choose a SOFA file of your own head, or drop one on the window. The "
                        "project keeps it."};
    FlatButton builtIn{"Built-in head", Icon::none, FlatButton::Style::filled,
                       "Go back to the MIT KEMAR dummy head."};
    FileDialog dialog{*this};

    /** What listens, or nothing while it is microphones. */
    juce::String headText;
    Controls shown;
    bool hasDirections = false;
};
} // namespace tailfit::ui
