#pragma once

#include "Editor/State/ControlWidgets.h"
#include "Editor/Widgets/Axes.h"

namespace tailfit::ui
{
/** The axes of the equaliser's plot, with frequency across and gain upwards. */
struct EqAxes
{
    /** The plot reaches this far above and below 0 dB. */
    static constexpr float rangeDb = 21;

    LogAxis hz{lowestShownHz, highestShownHz};
    Area plot;

    float yAt(double db) const { return plot.getCentreY() - static_cast<float>(db) * unitsPerDb(); }

    float unitsPerDb() const { return plot.getHeight() / (2 * rangeDb); }
};

juce::Colour eqBandColour(size_t band);

/** A draggable point of the equaliser's curve: one of its bands, or a cut, which only moves
    sideways. */
class EqNode : public juce::Component, public juce::SettableTooltipClient
{
public:
    /** The axes belong to the parent, and must outlive the node. */
    EqNode(ViewModel& owner, const EqAxes& axesToUse, size_t bandIndex);
    EqNode(ViewModel& owner, const EqAxes& axesToUse, Control cut);
    ~EqNode() override;

    /** Moves to where the controls put it. */
    void update(bool shouldBeSelected);

    std::function<void()> onSelect = [] {};

    /** The dials that the keyboard works: left and right the first, and other keys the second. */
    Dial *horizontalDial = nullptr, *verticalDial = nullptr;

private:
    void paint(juce::Graphics& g) override;
    void mouseDown(const juce::MouseEvent& event) override;
    void mouseDrag(const juce::MouseEvent& event) override;
    void mouseUp(const juce::MouseEvent&) override;
    void mouseDoubleClick(const juce::MouseEvent&) override;
    void mouseWheelMove(const juce::MouseEvent&, const juce::MouseWheelDetails& wheel) override;
    bool keyPressed(const juce::KeyPress& key) override;
    void focusGained(FocusChangeType cause) override;

    /** A shelf has half its gain at its own frequency, which is where its node is drawn. */
    float shareOfGain() const;
    PointF position() const;

    ViewModel& viewModel;
    const EqAxes& axes;
    Control frequency;
    std::optional<size_t> band;
    bool isSelected = false;
    std::optional<PointF> dragStart;
    PointF lastMouse, dragged;
};
} // namespace tailfit::ui
