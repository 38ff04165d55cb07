#pragma once

#include "Editor/Panels/DuckingCard.h"
#include "Editor/State/ControlWidgets.h"
#include "Editor/Widgets/Meter.h"

namespace tailfit::ui
{
/** The panel of knobs, switches and meters at the bottom of the window. */
class ControlPanel : public juce::Component, private ViewModel::Observer
{
public:
    explicit ControlPanel(ViewModel& owner);

    void showPeaks(const Peaks& peaks);

    /** Closes the card of Ducking unless the widget belongs to it, and returns whether it did. */
    bool closeCardUnless(const juce::Component* clicked);

private:
    void refresh() override;
    void paint(juce::Graphics& g) override;
    void resized() override;

    void addDials(std::initializer_list<Control> controls, Dial::Style style);
    ControlDial& dial(Control control) { return *dials.at(control); }
    void placeRow(std::initializer_list<Control> controls, juce::Rectangle<int> row, int gap);

    /** Converts a typed time, such as "2.5" or "800 ms", to the Decay factor that gives this
        mid-frequency T30. It returns nothing if the text is not a time. */
    std::optional<float> decayFactorFromText(const juce::String& text) const;
    void refreshDecay();
    void chooseNote(Control sync, juce::Component& button);
    void chooseFromMenu(Control control, const juce::StringArray& labels, juce::Component& button);
    void randomiseSeed();

    /** The mid-frequency T30 that would play at a Decay of 1, or 0 if there is none. */
    double unitDecaySeconds = 0;
    float duckedDb = 0;

    std::map<Control, std::unique_ptr<ControlDial>> dials;
    FlatButton preDelaySync{"Pre-delay sync", Icon::note, FlatButton::Style::iconOnly,
                            fromUtf8(infoOf(Control::preDelaySync).help)};
    FlatButton gateSync{"Gate sync", Icon::note, FlatButton::Style::iconOnly,
                        fromUtf8(infoOf(Control::gateSync).help)};
    FlatButton duckOptions{"Ducking options", Icon::down, FlatButton::Style::iconOnly,
                           "Shows what ducks the reverb, its release and its meter."};
    DuckingCard ducking{viewModel};
    ControlSwitch lock{viewModel, Control::mixLock, Icon::lock, FlatButton::Style::iconOnly};
    FlatButton vary{"Vary", Icon::dice, FlatButton::Style::filled,
                    "Plays another variation of the same room, with the same decay and level."};
    ControlSwitch freeze{viewModel, Control::freeze, Icon::snowflake, FlatButton::Style::filled};
    ControlSwitch reverse{viewModel, Control::reverse, Icon::reverse, FlatButton::Style::filled};
    ControlSwitch trueStereo{viewModel, Control::trueStereo, Icon::crossing,
                             FlatButton::Style::filled};
    Meter input{"In", "Peak level of the input, from -60 dB to full scale."};
    Meter output{"Out", "Peak level of the output, from -60 dB to full scale."};
};
} // namespace tailfit::ui
