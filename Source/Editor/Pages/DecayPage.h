#pragma once

#include "Editor/Pages/TailRelief.h"

namespace tailfit::ui
{
/** Decay time against frequency: the measurement's values, the model's curve and its nodes,
    over the contours of what is playing. */
class DecayPage : public juce::Component, private Session::Watcher, private juce::Timer
{
public:
    explicit DecayPage(Session& owner);

    /** Whether the time axis or the contours are still gliding. */
    bool isMoving() const { return isTimerRunning(); }
    const std::optional<TailContours>& contours() const { return relief.shown(); }

private:
    using Curve = std::vector<DecayPoint>;

    void refresh() override;
    void paint(juce::Graphics& g) override;
    void resized() override;
    void mouseDown(const juce::MouseEvent&) override { select(nullptr); }
    void mouseMove(const juce::MouseEvent& event) override { pointAt(event.position); }
    void mouseExit(const juce::MouseEvent&) override { pointAt({}); }
    void visibilityChanged() override;
    void timerCallback() override;

    void paintTail(juce::Graphics& g) const;
    void paintCurves(juce::Graphics& g) const;
    void paintMeasurement(juce::Graphics& g) const;
    void paintCaptions(juce::Graphics& g) const;
    juce::Path pathOf(const Curve& curve) const;
    Area plot() const;
    Area inspector() const;
    Area captionRow() const;

    void select(const DecayNode* chosen);
    void pointAt(Spot spot);
    void chooseRange(bool shouldGlide);
    void startGliding();
    void placeNodes();

    DecayAxes axes;
    juce::Range<double> wantedSeconds{axes.seconds.lowest, axes.seconds.highest};
    DecayProfiles profiles;
    Controls shaping;
    Curve played, room, partner;
    bool isComparing = false;
    std::optional<double> pointedHz;
    juce::OwnedArray<DecayNode> nodes;
    TailRelief relief{session, [this] { startGliding(); }};
};
} // namespace tailfit::ui
