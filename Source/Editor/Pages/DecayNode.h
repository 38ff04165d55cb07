#pragma once

#include "Editor/State/ControlWidgets.h"
#include "Editor/Widgets/Axes.h"

namespace tailfit::ui
{
/** The axes of the decay plot, with frequency across and decay time upwards. */
struct DecayAxes
{
    LogAxis hz{lowestShownHz, highestShownHz}, seconds{0.2, 5};

    PointF at(DecayPoint point) const { return {hz.at(point.hz), seconds.at(point.seconds)}; }
};

/** A draggable node of the decay curve, with two dials that are visible while it is selected. */
class DecayNode : public juce::Component, public juce::SettableTooltipClient
{
public:
    /** The axes belong to the parent, and must outlive the node. */
    DecayNode(ViewModel& owner, size_t nodeIndex, const DecayAxes& axesToUse);
    ~DecayNode() override;

    /** Returns the node's frequency and the T30 there. The view model must have a main decay
        profile. */
    DecayPoint point() const;
    void setSelected(bool shouldBeSelected);
    bool isSelected() const { return frequency.isVisible(); }
    bool isDragged() const { return dragStart.has_value(); }

    std::function<void()> onSelect, onRelease;
    ControlDial frequency, factor;

private:
    void paint(juce::Graphics& g) override;
    void mouseDown(const juce::MouseEvent& event) override;
    void mouseDrag(const juce::MouseEvent& event) override;
    void mouseUp(const juce::MouseEvent&) override;
    void mouseDoubleClick(const juce::MouseEvent&) override { reset(); }
    void mouseWheelMove(const juce::MouseEvent&, const juce::MouseWheelDetails& wheel) override;
    bool keyPressed(const juce::KeyPress& key) override;
    void focusGained(FocusChangeType cause) override;
    std::unique_ptr<juce::AccessibilityHandler> createAccessibilityHandler() override;

    void scale(Control control, float octaves);
    void reset();

    ViewModel& viewModel;
    size_t index;
    const DecayAxes& axes;
    std::optional<PointF> dragStart;
    PointF lastMouse, dragged;
};

/** Returns the decay curve's colour gradient, from low to high frequencies. */
juce::ColourGradient decayCurveColours(const LogAxis& hz);
} // namespace tailfit::ui
