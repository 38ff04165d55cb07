#pragma once

#include "Editor/Pages/EnvelopeHandle.h"
#include "Editor/Plots/LevelCurve.h"

#include <memory>

namespace tailfit::ui
{
/** The page that plots the playing response's level against time, with a handle for each control
    that is an event in time. Time 0 is the dry sound. */
class EnvelopePage : public juce::Component, private ViewModel::Observer
{
public:
    explicit EnvelopePage(ViewModel& owner);

    float xAt(double seconds) const;

    /** Returns the plotted level of what plays, relative to the peak before shaping. */
    double playedDbAt(double seconds) const;

private:
    static constexpr float topDb = 12, bottomDb = -66;

    void refresh() override;
    void resized() override { placeHandles(); }
    void visibilityChanged() override { refresh(); }

    void updateCurves();
    void chooseSpan();
    void placeHandles();
    void placeLevelHandles();

    /** These return a control's value for a time on the plot. */
    float gateFor(double seconds) const;
    float attackFor(double seconds) const;
    float nearestNote(Control sync, double seconds) const;

    double preDelay() const;
    bool isReversed() const { return shown.isOn(Control::reverse); }

    /** The time after the response's onset at which it ends. */
    double endSeconds() const;

    /** Returns where a time after the response's onset is heard, which Reverse mirrors. */
    double heardAt(double secondsAfterOnset) const;
    double unshapedDbAt(double secondsAfterOnset, double windowSeconds) const;

    Area plot() const;
    double secondsAt(float x) const;
    float yAt(double db) const;
    std::array<EnvelopeHandle*, 7> handles();

    // EnvelopePainting.cpp has these.
    void paint(juce::Graphics& g) override;
    void paintTimeGrid(juce::Graphics& g) const;
    void paintBeatGrid(juce::Graphics& g) const;
    void paintResponse(juce::Graphics& g) const;
    juce::Path outlineOf(const std::function<double(double seconds)>& dbAt, float step) const;

    Controls shown;
    double beatsPerMinute = usualBeatsPerMinute, spanSeconds = 1;

    ResponseRequest unshapedKey, playedKey;
    std::weak_ptr<const Response> playedResponse;
    std::shared_ptr<const UnshapedResponse> unshaped;
    std::shared_ptr<const LevelCurve> played;

    EnvelopeHandle preDelayTime{viewModel, Control::preDelay, colours::modelLow};
    EnvelopeHandle preDelayNote{viewModel, Control::preDelaySync, colours::modelLow};
    EnvelopeHandle attack{viewModel, Control::attack, colours::partner};
    EnvelopeHandle early{viewModel, Control::early, colours::modelHigh};
    EnvelopeHandle tail{viewModel, Control::tail, colours::model};
    EnvelopeHandle gateTime{viewModel, Control::gate, colours::measured};
    EnvelopeHandle gateNote{viewModel, Control::gateSync, colours::measured};
    ControlSwitch reverse{viewModel, Control::reverse, Icon::reverse, FlatButton::Style::quiet};
};
} // namespace tailfit::ui
