#pragma once

#include "Editor/Pages/EqNode.h"
#include "Editor/Plots/LiveSpectrum.h"

namespace tailfit::ui
{
/** The page that plots the equaliser's bands, the cuts and the tilt as one curve, over the spectrum
    of the wet signal. */
class EqualiserPage : public juce::Component, private ViewModel::Observer, private juce::Timer
{
public:
    explicit EqualiserPage(ViewModel& owner);
    ~EqualiserPage() override;

    const LiveSpectrum& spectrum() const { return liveSpectrum; }

    /** Reads the newest audio. A timer calls this while the page is showing. */
    void updateSpectrum();

private:
    /** The node of one band, and the widgets that show while it is selected. */
    struct Band
    {
        Band(ViewModel& viewModel, const EqAxes& axes, size_t index);

        EqNode node;
        DropDown shape;
        ControlDial frequency, gain, q;
    };

    void refresh() override;
    void paint(juce::Graphics& g) override;
    void resized() override;
    void visibilityChanged() override;
    void timerCallback() override { updateSpectrum(); }

    void paintSpectrum(juce::Graphics& g) const;
    void paintCurves(juce::Graphics& g) const;
    juce::Path curveOf(const std::function<double(double hz)>& gainAt) const;
    void showControls();

    EqAxes axes;
    Controls shown;
    size_t selected = 0;
    LiveSpectrum liveSpectrum;

    std::vector<std::unique_ptr<Band>> bands;
    EqNode lowCutNode{viewModel, axes, Control::lowCut},
        highCutNode{viewModel, axes, Control::highCut};
    ControlDial lowCut{viewModel, Control::lowCut, Dial::Style::bar};
    ControlDial highCut{viewModel, Control::highCut, Dial::Style::bar};
    ControlChoice lowSlope{viewModel, Control::lowCutSlope, {"12 dB", "24 dB", "48 dB"}};
    ControlChoice highSlope{viewModel, Control::highCutSlope, {"12 dB", "24 dB", "48 dB"}};
    ControlDial tilt{viewModel, Control::tilt, Dial::Style::bar};
    SegmentedControl bandChoice{"Band"};
};
} // namespace tailfit::ui
