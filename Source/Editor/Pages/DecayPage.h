#pragma once

#include "Editor/Pages/ContourPlot.h"
#include "Editor/Pages/LiveTail.h"
#include "Editor/Pages/UncertaintyBand.h"

namespace tailfit::ui
{
/** The page that plots decay time against frequency. It shows the measured values, the model's
    curve and the editable nodes, over the decay contours of the playing response. */
class DecayPage : public juce::Component, private ViewModel::Observer, private juce::Timer
{
public:
    explicit DecayPage(ViewModel& owner);

    /** Returns whether the time axis or the contours are still being animated. */
    bool isMoving() const { return isTimerRunning(); }
    const std::optional<DecayContours>& contours() const { return contourPlot.shown(); }
    const UncertaintyBand& uncertainty() const { return band; }
    const LiveTail& liveTail() const { return live; }

    /** Takes the wet signal's peak about 30 times a second, or nothing while the window is hidden.
     */
    void followSound(std::optional<float> wetPeak);

private:
    using Curve = std::vector<DecayPoint>;

    /** All that stands still while music plays. It is kept as an image under the live tail. */
    struct Backdrop : juce::Component
    {
        explicit Backdrop(DecayPage& pageToPaint) : page(pageToPaint) {}
        void paint(juce::Graphics& g) override { page.paintBackdrop(g); }

        DecayPage& page;
    };

    void refresh() override;
    void resized() override;
    void mouseDown(const juce::MouseEvent&) override { select(nullptr); }
    void mouseMove(const juce::MouseEvent& event) override { hoverAt(event.position); }
    void mouseExit(const juce::MouseEvent&) override { hoverAt({}); }
    void visibilityChanged() override;
    void timerCallback() override;

    // DecayPainting.cpp has these.
    void paintBackdrop(juce::Graphics& g);
    void paintGate(juce::Graphics& g) const;
    void paintTail(juce::Graphics& g) const;
    void paintCurves(juce::Graphics& g) const;
    void paintMeasurement(juce::Graphics& g) const;
    void paintCaptions(juce::Graphics& g) const;
    juce::String readOutAt(double hz) const;
    juce::Path pathOf(const Curve& curve) const;

    /** Returns the decay time at a frequency, or the time at which the sound ends if that is
     * sooner. */
    double heardSecondsAt(double hz) const;
    Area plot() const;

    /** Returns the area of the card that holds the selected node's dials. No node goes there. */
    Area nodeCardArea() const;

    Area captionRow() const;

    void select(const DecayNode* chosen);
    void hoverAt(PointF position);
    void chooseRange(bool shouldAnimate);
    void startAnimation();
    void placeNodes();

    DecayAxes axes;
    juce::Range<double> targetSeconds{axes.seconds.lowest, axes.seconds.highest};
    DecayProfiles profiles;
    Controls shownControls;
    Curve played, room, partner;
    UncertaintyBand band;
    HeardTime heard;
    bool isComparing = false, hasDecay = true;
    std::optional<double> hoveredHz;
    Backdrop backdrop{*this};
    LiveTail live;
    juce::OwnedArray<DecayNode> nodes;
    ContourPlot contourPlot{viewModel, [this] { startAnimation(); }};
};
} // namespace tailfit::ui
