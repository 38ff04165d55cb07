#include "Editor/Pages/StageView.h"

#include "Editor/State/SceneFacts.h"
#include "Editor/Widgets/Availability.h"
#include "Editor/Widgets/Axes.h"
#include "Editor/Widgets/Icons.h"
#include "Playback/Panning.h"

namespace tailfit::ui
{
namespace
{
constexpr float stageMargin = 24, nearestStageRadius = 64, sourceRadius = 15;
constexpr auto stageHalfRadians = static_cast<float>(stageHalfAngleDegrees * pi / 180);

/** Within this many canvas units the source snaps to the centre line or to its own distance. */
constexpr float stageSnap = 3;
} // namespace

juce::String metresText(double metres)
{
    return numberText(metres, metres < 10 ? 1 : 0) + " m";
}

StageView::StageView(ViewModel& owner) : viewModel(owner)
{
    setTitle("Stage view");
    setTooltip("Drag the source nearer, further, left or right. Double-click to put it back.");
    setMouseCursor(juce::MouseCursor::DraggingHandCursor);
}

StageView::~StageView()
{
    if (grip)
        viewModel.endGesture();
}

void StageView::show(std::optional<double> ownMetres)
{
    const auto& controls = viewModel.controls();
    const auto reason = whyIneffective(Control::distance, viewModel.status(), controls);
    movesInDistance = reason.isEmpty();
    movesSideways = whyIneffective(Control::pan, viewModel.status(), controls).isEmpty();
    setReason(*this, reason);
    setAlpha(movesInDistance ? 1.0f : 0.35f);
    setMouseCursor(movesInDistance ? juce::MouseCursor::DraggingHandCursor
                                   : juce::MouseCursor::NormalCursor);

    const auto now = std::tuple(ownMetres, movesInDistance ? controls[Control::distance] : 1,
                                movesSideways ? controls[Control::pan] : 0);
    if (now != std::tie(metres, shownDistance, shownPan))
        repaint();
    std::tie(metres, shownDistance, shownPan) = now;
}

PointF StageView::listener() const
{
    return getLocalBounds().toFloat().reduced(stageMargin).getRelativePoint(0.5f, 1.0f);
}

float StageView::radiusAt(float distanceFactor) const
{
    return std::lerp(nearestStageRadius, listener().y - stageMargin,
                     infoOf(Control::distance).toPosition(distanceFactor));
}

PointF StageView::project(float distanceFactor, float pan) const
{
    return listener().getPointOnCircumference(radiusAt(distanceFactor), pan * stageHalfRadians);
}

void StageView::mouseDown(const juce::MouseEvent& event)
{
    if (grip || !movesInDistance)
        return;
    const auto offset = project(shownDistance, shownPan) - event.position;
    const auto isOnSource = offset.getDistanceFromOrigin() < sourceRadius + stageSnap;
    grip = isOnSource ? offset : PointF();
    viewModel.beginGesture();
    if (!isOnSource)
        mouseDrag(event);
}

void StageView::mouseDrag(const juce::MouseEvent& event)
{
    if (!grip)
        return;

    const auto& range = infoOf(Control::distance);
    const auto place = event.position + *grip;
    const auto radius = listener().getDistanceFrom(place);
    const auto along =
        (radius - nearestStageRadius) / (radiusAt(range.maximum) - nearestStageRadius);
    viewModel.set(Control::distance,
                  std::abs(radius - radiusAt(1)) < stageSnap ? 1 : range.fromPosition(along));
    if (movesSideways)
        viewModel.set(Control::pan, std::abs(place.x - listener().x) < stageSnap
                                        ? 0
                                        : listener().getAngleToPoint(place) / stageHalfRadians);
}

void StageView::mouseUp(const juce::MouseEvent&)
{
    if (std::exchange(grip, std::nullopt))
        viewModel.endGesture();
}

void StageView::mouseDoubleClick(const juce::MouseEvent&)
{
    viewModel.beginGesture();
    for (const auto control : {Control::distance, Control::pan})
        viewModel.set(control, infoOf(control).initial);
    viewModel.endGesture();
}

void StageView::paintFloor(juce::Graphics& g) const
{
    const auto& range = infoOf(Control::distance);
    const auto far = radiusAt(range.maximum);
    juce::Path floor;
    floor.addPieSegment(squareAround(listener(), far), -stageHalfRadians, stageHalfRadians,
                        nearestStageRadius / far);
    g.setGradientFill({colours::modelDeep.withAlpha(0.34f), listener(),
                       colours::modelDeep.withAlpha(0.06f), listener().translated(0, -far), true});
    g.fillPath(floor);

    g.setColour(colours::grid.withMultipliedAlpha(1.6f));
    for (const auto pan : {-1.0f, -0.5f, 0.0f, 0.5f, 1.0f})
        g.drawLine({project(range.minimum, pan), project(range.maximum, pan)});
    for (const auto factor : {0.25f, 0.5f, 1.0f, 2.0f, 4.0f})
    {
        juce::Path ring;
        ring.addCentredArc(listener().x, listener().y, radiusAt(factor), radiusAt(factor), 0,
                           -stageHalfRadians, stageHalfRadians, true);
        g.setColour(colours::grid.withMultipliedAlpha(1.6f));
        if (factor == 1)
            drawDashed(g, ring, colours::label.withAlpha(0.7f));
        else
            g.strokePath(ring, juce::PathStrokeType(1));
        drawTextLine(
            g, metres ? metresText(factor * *metres) : juce::String(factor) + fromUtf8("×"),
            Area(56, 18).withPosition(project(factor, -1).translated(-62, 0)), styles::axis,
            factor == 1 ? colours::label : colours::hint, juce::Justification::centredRight);
    }
}

void StageView::paint(juce::Graphics& g)
{
    paintFloor(g);
    const auto source = project(shownDistance, shownPan);
    strokeWithGlow(g, pathThrough(std::array{listener(), source}), colours::model.withAlpha(0.6f),
                   1.4f);

    g.setColour(colours::field);
    g.fillEllipse(squareAround(listener(), sourceRadius));
    drawIcon(g, Icon::microphone, squareAround(listener(), 9), colours::text);
    g.setColour(colours::model.withAlpha(0.2f));
    g.fillEllipse(squareAround(source, sourceRadius + 7));
    g.setColour(colours::model);
    g.fillEllipse(squareAround(source, sourceRadius));
    drawIcon(g, Icon::speaker, squareAround(source, 9), colours::display);
}
} // namespace tailfit::ui
