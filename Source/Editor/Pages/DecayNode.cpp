#include "Editor/Pages/DecayNode.h"

namespace tailfit::ui
{
namespace
{
/** The drag speed while shift is held, and the change in log2 of the decay factor for one unit of
    the mouse wheel. */
constexpr float fineNodeDragFactor = 0.15f, doublingsPerWheelUnit = 0.4f;

/** Horizontal movement within this many canvas units is ignored, so that a roughly vertical drag
    does not change the frequency. */
constexpr float horizontalDeadZone = 4;
} // namespace

juce::ColourGradient decayCurveColours(const LogAxis& hz)
{
    auto gradient =
        juce::ColourGradient::horizontal(colours::modelLow, hz.start, colours::modelHigh, hz.end);
    gradient.addColour(0.55, colours::model);
    return gradient;
}

DecayNode::DecayNode(ViewModel& owner, size_t nodeIndex, const DecayAxes& axesToUse)
    : frequency(owner, curveFrequency(nodeIndex), Dial::Style::row),
      factor(owner, curveFactor(nodeIndex), Dial::Style::row), viewModel(owner), index(nodeIndex),
      axes(axesToUse)
{
    setTitle("Curve node " + juce::String(index + 1));
    setTooltip("Drag to change the decay time here. Double-click to reset.");
    setMouseCursor(juce::MouseCursor::DraggingHandCursor);
    setRepaintsOnMouseActivity(true);
    setWantsKeyboardFocus(true);
    setSize(32, 32);
    frequency.setName("Frequency");
    factor.setName("Decay");
}

DecayNode::~DecayNode()
{
    if (isDragged())
        viewModel.endGesture();
}

DecayPoint DecayNode::point() const
{
    const double hz = viewModel.controls()[curveFrequency(index)];
    return {hz, viewModel.profiles().playedSecondsAt(viewModel.controls(), hz)};
}

void DecayNode::setSelected(bool shouldBeSelected)
{
    frequency.setVisible(shouldBeSelected);
    factor.setVisible(shouldBeSelected);
}

void DecayNode::paint(juce::Graphics& g)
{
    const auto centre = getLocalBounds().toFloat().getCentre();
    const auto along = (static_cast<float>(getBounds().getCentreX()) - axes.hz.start) /
                       (axes.hz.end - axes.hz.start);
    const auto colour =
        decayCurveColours(axes.hz).getColourAtPosition(std::clamp(along, 0.0f, 1.0f));
    const auto isHighlighted = isSelected() || isMouseOverOrDragging();

    g.setColour(colour.withAlpha(isHighlighted ? 0.22f : 0.0f));
    g.fillEllipse(squareAround(centre, 15));
    g.setColour(colours::display.withAlpha(0.55f));
    g.fillEllipse(squareAround(centre, 10));
    g.setColour(isSelected() ? colours::text : colour);
    g.fillEllipse(squareAround(centre, 8));
    g.setColour(factor.value() == 1 ? colours::display : colour);
    g.fillEllipse(squareAround(centre, 6));
}

void DecayNode::mouseDown(const juce::MouseEvent& event)
{
    onSelect();
    if (isDragged() || viewModel.profiles().main == nullptr)
        return;

    lastMouse = event.getEventRelativeTo(getParentComponent()).position;
    dragStart = dragged = axes.at(point());
    viewModel.beginGesture();
}

void DecayNode::mouseDrag(const juce::MouseEvent& event)
{
    if (!isDragged() || viewModel.profiles().main == nullptr ||
        !event.mouseWasDraggedSinceMouseDown())
        return;

    const auto mouse = event.getEventRelativeTo(getParentComponent()).position;
    dragged += (mouse - std::exchange(lastMouse, mouse)) *
               (event.mods.isShiftDown() ? fineNodeDragFactor : 1);
    const auto sideways = dragged.x - dragStart->x;
    const auto x = dragged.x - std::clamp(sideways, -horizontalDeadZone, horizontalDeadZone);
    if (std::abs(x - axes.at(point()).x) > 0.01f)
        viewModel.set(curveFrequency(index), static_cast<float>(axes.hz.valueAt(x)));
    scale(curveFactor(index),
          static_cast<float>(std::log2(axes.seconds.valueAt(dragged.y) / point().seconds)));
}

void DecayNode::mouseUp(const juce::MouseEvent&)
{
    if (!std::exchange(dragStart, std::nullopt))
        return;
    viewModel.endGesture();
    onRelease();
}

void DecayNode::mouseWheelMove(const juce::MouseEvent&, const juce::MouseWheelDetails& wheel)
{
    onSelect();
    scale(curveFactor(index),
          wheel.deltaY * (wheel.isReversed ? -doublingsPerWheelUnit : doublingsPerWheelUnit));
}

bool DecayNode::keyPressed(const juce::KeyPress& key)
{
    using Key = juce::KeyPress;
    const auto code = key.getKeyCode();
    if (code == Key::leftKey || code == Key::rightKey)
        return frequency.keyPressed(key);
    if (code != Key::deleteKey && code != Key::backspaceKey)
        return factor.keyPressed(key);
    reset();
    return true;
}

void DecayNode::focusGained(FocusChangeType cause)
{
    if (cause == focusChangedByTabKey)
        onSelect();
}

std::unique_ptr<juce::AccessibilityHandler> DecayNode::createAccessibilityHandler()
{
    return std::make_unique<juce::AccessibilityHandler>(
        *this, juce::AccessibilityRole::button,
        juce::AccessibilityActions().addAction(juce::AccessibilityActionType::press, onSelect));
}

void DecayNode::scale(Control control, float octaves)
{
    viewModel.set(control, viewModel.controls()[control] * std::exp2(octaves));
}

void DecayNode::reset()
{
    viewModel.beginGesture();
    for (const auto control : {curveFactor(index), curveFrequency(index)})
        viewModel.set(control, infoOf(control).initial);
    viewModel.endGesture();
}
} // namespace tailfit::ui
