#pragma once

#include "Editor/Session/ControlWidgets.h"
#include "Editor/Widgets/Meter.h"

namespace tailfit::ui
{
/** The knobs, switches and meters under the display. */
class Console : public juce::Component, private Session::Watcher
{
public:
    explicit Console(Session& owner);

    void showPeaks(const Peaks& peaks);

private:
    void refresh() override;
    void paint(juce::Graphics& g) override;
    void resized() override;

    void addDials(std::initializer_list<Control> controls, Dial::Style style);
    ControlDial& dial(Control control) { return *dials.at(control); }
    void placeRow(std::initializer_list<Control> controls, juce::Rectangle<int> row, int gap);
    std::optional<float> decayForTyped(const juce::String& text) const;
    void chooseSync();
    void drawAnew();

    std::map<Control, std::unique_ptr<ControlDial>> dials;
    Pill sync{"Pre-delay sync", Icon::note, Pill::Style::iconOnly,
              fromUtf8(infoOf(Control::preDelaySync).help)};
    ControlSwitch lock{session, Control::mixLock, Icon::lock, Pill::Style::iconOnly};
    Pill newDraw{"New draw", Icon::dice, Pill::Style::filled,
                 "Draws another take of the same room, with a new seed."};
    ControlSwitch freeze{session, Control::freeze, Icon::snow, Pill::Style::filled};
    ControlSwitch reverse{session, Control::reverse, Icon::reverse, Pill::Style::filled};
    ControlSwitch trueStereo{session, Control::trueStereo, Icon::crossing, Pill::Style::filled};
    Meter input{"In", "Peak level of the input, from -60 dB to full scale."};
    Meter output{"Out", "Peak level of the output, from -60 dB to full scale."};
};
} // namespace tailfit::ui
