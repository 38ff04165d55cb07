#pragma once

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
    void chooseSync();
    void chooseFromMenu(Control control, const juce::StringArray& labels, juce::Component& button);
    void randomiseSeed();

    /** The mid-frequency T30 that would play at a Decay of 1, or 0 while it is unknown. */
    double unitDecaySeconds = 0;

    std::map<Control, std::unique_ptr<ControlDial>> dials;
    FlatButton sync{"Pre-delay sync", Icon::note, FlatButton::Style::iconOnly,
                    fromUtf8(infoOf(Control::preDelaySync).help)};
    ControlSwitch lock{viewModel, Control::mixLock, Icon::lock, FlatButton::Style::iconOnly};
    FlatButton newDraw{"New draw", Icon::dice, FlatButton::Style::filled,
                       "Draws another take of the same room, with a new seed."};
    ControlSwitch freeze{viewModel, Control::freeze, Icon::snowflake, FlatButton::Style::filled};
    ControlSwitch reverse{viewModel, Control::reverse, Icon::reverse, FlatButton::Style::filled};
    ControlSwitch trueStereo{viewModel, Control::trueStereo, Icon::crossing,
                             FlatButton::Style::filled};
    Meter input{"In", "Peak level of the input, from -60 dB to full scale."};
    Meter output{"Out", "Peak level of the output, from -60 dB to full scale."};
};
} // namespace tailfit::ui
