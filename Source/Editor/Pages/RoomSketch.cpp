#include "Editor/Pages/RoomSketch.h"

#include "Editor/Widgets/Axes.h"
#include "Editor/Widgets/Icons.h"

namespace tailfit::ui
{
namespace
{
/** Where a metre to the front, a metre to the left and a metre up go on the screen. */
constexpr float frontX = 0.8f, frontY = -0.4f, leftX = -0.62f, leftY = -0.5f, upY = -0.82f;
constexpr float markerRadius = 13;

/** Where sound bounces off the plane at which one coordinate has the given value. */
Vector3 bouncePoint(Vector3 from, Vector3 to, double Vector3::*axis, double wall)
{
    const auto before = std::abs(from.*axis - wall), after = std::abs(to.*axis - wall);
    const auto along = before / std::max(before + after, 1e-9);
    Vector3 point{std::lerp(from.x, to.x, along), std::lerp(from.y, to.y, along),
                  std::lerp(from.z, to.z, along)};
    point.*axis = wall;
    return point;
}
} // namespace

RoomSketch::RoomSketch()
{
    setTitle("Sketch of the room");
    setTooltip("Drag the source or the listener.");
}

void RoomSketch::show(const RoomDesign& designToShow)
{
    if (std::exchange(design, designToShow) != designToShow)
        repaint();
}

juce::AffineTransform RoomSketch::planeAt(double heightMetres) const
{
    const auto x = static_cast<float>(design.size.x), y = static_cast<float>(design.size.y);
    const auto depth = frontY * x + leftY * y + upY * static_cast<float>(design.size.z);
    const auto fitted = juce::RectanglePlacement().getTransformToFit(
        Area::leftTopRightBottom(leftX * y, depth, frontX * x, 0),
        getLocalBounds().toFloat().reduced(markerRadius + 3));
    return juce::AffineTransform(frontX, leftX, 0, frontY, leftY,
                                 upY * static_cast<float>(heightMetres))
        .followedBy(fitted);
}

Spot RoomSketch::spotOf(Vector3 place) const
{
    return juce::Point(place.x, place.y).toFloat().transformedBy(planeAt(place.z));
}

juce::Path RoomSketch::pathOf(std::initializer_list<Vector3> places) const
{
    std::vector<Spot> spots;
    for (const auto& place : places)
        spots.push_back(spotOf(place));
    return pathThrough(spots);
}

void RoomSketch::paintSurfaces(juce::Graphics& g) const
{
    const auto [x, y, z] = design.size;
    const auto paintFace = [&](std::initializer_list<Vector3> corners, float alpha)
    {
        auto face = pathOf(corners);
        face.closeSubPath();
        g.setColour(colours::modelLow.withAlpha(alpha));
        g.fillPath(face);
        g.setColour(colours::modelLow.withAlpha(0.55f));
        g.strokePath(face, {1.1f, juce::PathStrokeType::curved});
    };
    paintFace({{0, 0, 0}, {x, 0, 0}, {x, y, 0}, {0, y, 0}}, 0.13f);
    paintFace({{x, 0, 0}, {x, y, 0}, {x, y, z}, {x, 0, z}}, 0.08f);
    paintFace({{0, y, 0}, {x, y, 0}, {x, y, z}, {0, y, z}}, 0.04f);

    auto lines = pathOf({{0, y, z}, {0, 0, z}, {x, 0, z}});
    lines.addPath(pathOf({{0, 0, 0}, {0, 0, z}}));
    const auto step = roundStepAbove(std::max(x, y) / 12);
    for (int line = 1; line * step < x; ++line)
        lines.addPath(pathOf({{line * step, 0, 0}, {line * step, y, 0}}));
    for (int line = 1; line * step < y; ++line)
        lines.addPath(pathOf({{0, line * step, 0}, {x, line * step, 0}}));
    g.setColour(colours::modelLow.withAlpha(0.16f));
    g.strokePath(lines, juce::PathStrokeType(1));
    drawLine(g, "Front", squareAround(spotOf({x, y / 2, 0.72 * z}), 24), styles::axis,
             colours::hint, juce::Justification::centred);
}

void RoomSketch::paintRays(juce::Graphics& g) const
{
    const auto from = *design.source, to = *design.listener;
    g.setColour(colours::model.withAlpha(0.3f));
    for (const auto axis : {&Vector3::x, &Vector3::y, &Vector3::z})
        for (const auto wall : {0.0, design.size.*axis})
        {
            const auto bounce = bouncePoint(from, to, axis, wall);
            g.strokePath(pathOf({from, bounce, to}), {1, juce::PathStrokeType::curved});
            g.fillEllipse(squareAround(spotOf(bounce), 2.2f));
        }
    drawGlowing(g, pathOf({from, to}), colours::model, 1.5f);
}

void RoomSketch::paintMarker(juce::Graphics& g, Vector3 place, bool isSource) const
{
    const auto ink = isSource ? colours::measured : colours::model;
    const Vector3 foot{place.x, place.y, 0};
    drawDashed(g, pathOf({foot, place}), ink.withAlpha(0.5f));
    g.fillEllipse(Area(10, 5).withCentre(spotOf(foot)));

    const auto disc = squareAround(spotOf(place), markerRadius);
    g.setColour(colours::card);
    g.fillEllipse(disc);
    g.setColour(ink);
    g.drawEllipse(disc, 1.6f);
    drawIcon(g, isSource ? Icon::speaker : Icon::microphone, disc.reduced(5), ink);
}

void RoomSketch::paint(juce::Graphics& g)
{
    paintSurfaces(g);
    paintRays(g);
    paintMarker(g, *design.source, true);
    paintMarker(g, *design.listener, false);
}

RoomSketch::Position RoomSketch::positionNear(Spot spot) const
{
    for (const auto position : {&RoomDesign::listener, &RoomDesign::source})
        if (spotOf(*(design.*position)).getDistanceFrom(spot) < markerRadius + 3)
            return position;
    return nullptr;
}

void RoomSketch::mouseMove(const juce::MouseEvent& event)
{
    setMouseCursor(positionNear(event.position) ? juce::MouseCursor::DraggingHandCursor
                                                : juce::MouseCursor::NormalCursor);
}

void RoomSketch::mouseDown(const juce::MouseEvent& event)
{
    if (dragged != nullptr)
        return;
    dragged = positionNear(event.position);
    if (dragged != nullptr)
        onDragStart();
}

void RoomSketch::mouseDrag(const juce::MouseEvent& event)
{
    if (dragged == nullptr)
        return;

    auto moved = design;
    auto& place = *(moved.*dragged);
    const auto metres = event.position.transformedBy(planeAt(place.z).inverted());
    place = {metres.x, metres.y, place.z};
    onEdit(moved);
}

void RoomSketch::mouseUp(const juce::MouseEvent&)
{
    if (std::exchange(dragged, nullptr) != nullptr)
        onDragEnd();
}
} // namespace tailfit::ui
