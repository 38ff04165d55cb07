#pragma once

#include "Editor/Pages/DecayNode.h"

namespace tailfit::ui
{
/** Decay time against frequency: the measurement's values, the model's curve and its nodes. */
class DecayPage : public juce::Component, private Session::Watcher, private juce::Timer
{
public:
    explicit DecayPage(Session& owner);

    /** Whether the time axis is still gliding to a new range. */
    bool isMoving() const { return isTimerRunning(); }

private:
    using Curve = std::vector<DecayPoint>;

    void refresh() override;
    void paint(juce::Graphics& g) override;
    void resized() override;
    void mouseDown(const juce::MouseEvent&) override { select(nullptr); }
    void timerCallback() override;

    void paintCurves(juce::Graphics& g) const;
    void paintMeasurement(juce::Graphics& g) const;
    void paintCaptions(juce::Graphics& g) const;
    juce::Path pathOf(const Curve& curve) const;
    Area plot() const;
    Area inspector() const;

    void select(const DecayNode* chosen);
    void chooseRange(bool shouldGlide);
    void placeNodes();

    DecayAxes axes;
    juce::Range<double> wantedSeconds;
    DecayProfiles profiles;
    Controls shaping;
    Curve played, room, partner;
    juce::OwnedArray<DecayNode> nodes;
};
} // namespace tailfit::ui
