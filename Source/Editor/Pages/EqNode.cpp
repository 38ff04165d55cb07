#include "Editor/Pages/EqNode.h"

namespace tailfit::ui
{
namespace
{
constexpr float fineEqDragFactor = 0.15f, qDoublingsPerWheelUnit = 1.5f;

/** Smaller horizontal movement is ignored, so that a roughly vertical drag keeps the frequency. */
constexpr float eqDeadZone = 4;

constexpr double cutCornerDb = -3;
} // namespace

juce::Colour eqBandColour(size_t band)
{
    const std::array<juce::Colour, numEqBands> each{colours::modelLow, colours::partner,
                                                    colours::model, colours::modelHigh};
    return each[band];
}

EqNode::EqNode(ViewModel& owner, const EqAxes& axesToUse, Control cut)
    : viewModel(owner), axes(axesToUse), frequency(cut)
{
    setTitle(fromUtf8(infoOf(cut).name) + " node");
    setTooltip("Drag sideways to move the cut, and use the wheel for its slope. "
               "Double-click to switch it off.");
    setMouseCursor(juce::MouseCursor::DraggingHandCursor);
    setRepaintsOnMouseActivity(true);
    setSize(32, 32);
}

EqNode::EqNode(ViewModel& owner, const EqAxes& axesToUse, size_t bandIndex)
    : EqNode(owner, axesToUse, eqBand(bandIndex).hz)
{
    band = bandIndex;
    setTitle("EQ node " + juce::String(bandIndex + 1));
    setTooltip("Drag to set the frequency and the gain, and use the wheel for Q. Double-click to "
               "make the band flat.");
    setWantsKeyboardFocus(true);
}

EqNode::~EqNode()
{
    if (dragStart)
        viewModel.endGesture();
}

float EqNode::shareOfGain() const
{
    return band && viewModel.controls().isOn(eqBand(*band).shape) ? 0.5f : 1.0f;
}

PointF EqNode::position() const
{
    const auto& controls = viewModel.controls();
    const auto db = band ? shareOfGain() * controls[eqBand(*band).gain]
                         : (controls.isOn(frequency) ? cutCornerDb : 0);
    return {axes.hz.at(controls[frequency]), axes.yAt(db)};
}

void EqNode::update(bool shouldBeSelected)
{
    isSelected = shouldBeSelected;
    setCentrePosition(position().roundToInt());
    repaint();
}

void EqNode::paint(juce::Graphics& g)
{
    const auto centre = getLocalBounds().toFloat().getCentre();
    const auto colour = band ? eqBandColour(*band) : colours::label;
    const auto isActive = viewModel.controls().isOn(band ? eqBand(*band).gain : frequency);
    const auto radius = band ? 10.0f : 6.5f;

    g.setColour(colour.withAlpha(isSelected || isMouseOverOrDragging() ? 0.22f : 0.0f));
    g.fillEllipse(squareAround(centre, radius + 6));
    g.setColour(isSelected ? colours::text : colour);
    g.fillEllipse(squareAround(centre, radius));
    g.setColour(isActive ? colour : colours::display);
    g.fillEllipse(squareAround(centre, radius - 1.7f));
    if (band)
        drawTextLine(g, juce::String(*band + 1), squareAround(centre, radius), {13, true},
                     isActive ? colours::display : colour, juce::Justification::centred);
}

void EqNode::mouseDown(const juce::MouseEvent& event)
{
    onSelect();
    if (dragStart)
        return;
    lastMouse = event.getEventRelativeTo(getParentComponent()).position;
    dragStart = dragged = position();
    viewModel.beginGesture();
}

void EqNode::mouseDrag(const juce::MouseEvent& event)
{
    if (!dragStart || !event.mouseWasDraggedSinceMouseDown())
        return;

    const auto mouse = event.getEventRelativeTo(getParentComponent()).position;
    dragged += (mouse - std::exchange(lastMouse, mouse)) *
               (event.mods.isShiftDown() ? fineEqDragFactor : 1);
    const auto x = dragged.x - std::clamp(dragged.x - dragStart->x, -eqDeadZone, eqDeadZone);
    if (std::abs(x - position().x) > 0.01f)
        viewModel.set(frequency, static_cast<float>(axes.hz.valueAt(x)));
    if (band)
        viewModel.set(eqBand(*band).gain,
                      (axes.yAt(0) - dragged.y) / (axes.unitsPerDb() * shareOfGain()));
}

void EqNode::mouseUp(const juce::MouseEvent&)
{
    if (std::exchange(dragStart, std::nullopt))
        viewModel.endGesture();
}

void EqNode::mouseDoubleClick(const juce::MouseEvent&)
{
    const auto control = band ? eqBand(*band).gain : frequency;
    viewModel.set(control, infoOf(control).initial);
}

void EqNode::mouseWheelMove(const juce::MouseEvent&, const juce::MouseWheelDetails& wheel)
{
    if (!band)
    {
        const auto slope =
            frequency == Control::lowCut ? Control::lowCutSlope : Control::highCutSlope;
        if (wheel.deltaY != 0)
            viewModel.set(slope, viewModel.controls()[slope] +
                                     ((wheel.deltaY > 0) != wheel.isReversed ? 1.0f : -1.0f));
        return;
    }
    onSelect();
    const auto q = eqBand(*band).q;
    const auto doublings =
        wheel.deltaY * (wheel.isReversed ? -qDoublingsPerWheelUnit : qDoublingsPerWheelUnit);
    viewModel.set(q, viewModel.controls()[q] * std::exp2(doublings));
}

bool EqNode::keyPressed(const juce::KeyPress& key)
{
    const auto isSideways =
        key.isKeyCode(juce::KeyPress::leftKey) || key.isKeyCode(juce::KeyPress::rightKey);
    auto* dial = isSideways ? horizontalDial : verticalDial;
    return dial != nullptr && dial->keyPressed(key);
}

void EqNode::focusGained(FocusChangeType cause)
{
    if (cause == focusChangedByTabKey)
        onSelect();
}
} // namespace tailfit::ui
