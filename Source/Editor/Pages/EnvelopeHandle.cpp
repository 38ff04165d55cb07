#include "Editor/Pages/EnvelopeHandle.h"

namespace tailfit::ui
{
namespace
{
constexpr float fineHandleDragFactor = 0.1f, handlePadding = 9;

/** The field for a typed value fits into this. */
constexpr float narrowestHandle = 80;
} // namespace

EnvelopeHandle::EnvelopeHandle(ViewModel& owner, Control controlToDrag, juce::Colour colourToUse)
    : ControlDial(owner, controlToDrag, Style::knob), model(owner), draggedControl(controlToDrag),
      accentColour(colourToUse)
{
    setName(getTitle().upToFirstOccurrenceOf(" sync", false, false));
    setTitle(getTitle() + " handle");
    setMouseCursor(isLevel() ? juce::MouseCursor::UpDownResizeCursor
                             : juce::MouseCursor::LeftRightResizeCursor);
    setRepaintsOnMouseActivity(true);
}

EnvelopeHandle::~EnvelopeHandle()
{
    if (isDragged())
        model.endGesture();
}

void EnvelopeHandle::placeAt(PointF point, bool extendsLeft, Area limits)
{
    anchorPoint = point;
    show(model.controls()[draggedControl]);
    const auto dotWidth = isLevel() ? height / 2.0f : 0.0f;
    const auto width = std::max(widthOf(getName() + "  " + valueText(), styles::axis) +
                                    2 * handlePadding + 1.3f * dotWidth + 2,
                                narrowestHandle);
    isFlipped =
        extendsLeft ? point.x - width >= limits.getX() : point.x + width > limits.getRight();
    const auto x = isFlipped ? point.x + dotWidth - width : point.x - dotWidth;
    setBounds(Area(x, point.y - height / 2.0f, width, height).toNearestInt());
    repaint();
}

void EnvelopeHandle::paint(juce::Graphics& g)
{
    auto area = getLocalBounds().toFloat();
    const auto isLit = isMouseOverOrDragging() || hasKeyboardFocus(false);
    const auto isActive = value() != infoOf(draggedControl).initial;
    const auto corner = isLevel() ? height / 2.0f : 5.0f;
    g.setColour(colours::card.interpolatedWith(accentColour, isLit ? 0.22f : isActive ? 0.12f : 0));
    g.fillRoundedRectangle(area, corner);
    g.setColour(isLit ? accentColour : accentColour.withAlpha(isActive ? 0.6f : 0.3f));
    g.drawRoundedRectangle(area.reduced(0.5f), corner, 1);

    if (isLevel())
    {
        const auto dot = (isFlipped ? area.removeFromRight(height) : area.removeFromLeft(height));
        g.setColour(accentColour);
        g.fillEllipse(dot.reduced(5));
        g.setColour(isActive ? accentColour : colours::display);
        g.fillEllipse(dot.reduced(7));
        area = isFlipped ? area.withTrimmedRight(-handlePadding)
                         : area.withTrimmedLeft(-handlePadding);
    }
    area.reduce(handlePadding, 0);
    drawTextLine(g, getName(), area, styles::axis, colours::label);
    drawTextLine(g, valueText(), area, styles::axis, isActive ? colours::text : colours::label,
                 juce::Justification::centredRight);
}

void EnvelopeHandle::mouseDown(const juce::MouseEvent& event)
{
    if (isDragged() || !event.mods.isLeftButtonDown())
        return;
    lastPointer = event.getEventRelativeTo(getParentComponent()).position;
    start = Drag{anchorPoint, anchorPoint, value()};
    model.beginGesture();
}

void EnvelopeHandle::mouseDrag(const juce::MouseEvent& event)
{
    if (!isDragged() || !event.mouseWasDraggedSinceMouseDown())
        return;
    const auto pointer = event.getEventRelativeTo(getParentComponent()).position;
    start->to += (pointer - std::exchange(lastPointer, pointer)) *
                 (event.mods.isShiftDown() ? fineHandleDragFactor : 1);
    model.set(draggedControl, valueFor(*start));
}

void EnvelopeHandle::mouseUp(const juce::MouseEvent& event)
{
    if (std::exchange(start, std::nullopt))
    {
        model.endGesture();
        onRelease();
    }
    else if (event.mods.isPopupMenu())
        keyPressed(juce::KeyPress(juce::KeyPress::returnKey));
}
} // namespace tailfit::ui
