#pragma once

#include "Editor/State/ControlWidgets.h"

#include <functional>
#include <optional>

namespace tailfit::ui
{
/** A label with a control's name and value, which is dragged across the envelope's plot. It takes
    the keys, the wheel and typed values as any dial does. */
class EnvelopeHandle : public ControlDial
{
public:
    static constexpr int height = 24;

    /** A handle for a level has a dot at its anchor. One for a time hangs beside it, as a flag. */
    EnvelopeHandle(ViewModel& owner, Control controlToDrag, juce::Colour colourToUse);
    ~EnvelopeHandle() override;

    /** Extends to the right of the point, or to its left, but stays within the limits. */
    void placeAt(PointF point, bool extendsLeft, Area limits);
    PointF anchor() const { return anchorPoint; }
    juce::Colour colour() const { return accentColour; }
    bool isDragged() const { return start.has_value(); }
    bool isLevel() const { return infoOf(draggedControl).unit == "dB"; }

    struct Drag
    {
        PointF from, to;
        float firstValue;
    };

    /** Returns the control's value for a drag of the anchor. */
    std::function<float(const Drag&)> valueFor;
    std::function<void()> onRelease;

private:
    void paint(juce::Graphics& g) override;
    void mouseDown(const juce::MouseEvent& event) override;
    void mouseDrag(const juce::MouseEvent& event) override;
    void mouseUp(const juce::MouseEvent& event) override;

    ViewModel& model;
    Control draggedControl;
    juce::Colour accentColour;
    PointF anchorPoint, lastPointer;
    bool isFlipped = false;
    std::optional<Drag> start;
};
} // namespace tailfit::ui
