#include "Editor/Widgets/Dial.h"

namespace tailfit::ui
{
namespace
{
constexpr float dialLineHeight = 18, knobLabelsHeight = 2 * dialLineHeight - 4;
constexpr TextStyle largeValueStyle{24, true};

float knobAngleAt(float position)
{
    return juce::degreesToRadians(270 * (position - 0.5f));
}

juce::Path knobArc(PointF centre, float radius, float from, float to)
{
    juce::Path arc;
    arc.addCentredArc(centre.x, centre.y, radius, radius, 0, knobAngleAt(from), knobAngleAt(to),
                      true);
    return arc;
}

void drawKnobBody(juce::Graphics& g, PointF centre, float radius, bool isHighlighted)
{
    for (const auto spread : {5.0f, 3.0f, 1.5f})
    {
        g.setColour(colours::shadow.withAlpha(0.13f));
        g.fillEllipse(squareAround(centre.translated(0, 0.6f * spread), radius + 0.6f * spread));
    }

    // The knob is drawn as a bevelled rim, lit from above, around a slightly concave cap.
    const auto rim = squareAround(centre, radius), cap = rim.reduced(1.6f + 0.05f * radius);
    const auto metal = colours::outline.brighter(isHighlighted ? 0.42f : 0.26f);
    g.setGradientFill(juce::ColourGradient::vertical(metal, colours::panel, rim));
    g.fillEllipse(rim);
    g.setGradientFill(juce::ColourGradient::vertical(colours::text.withAlpha(0.3f),
                                                     colours::text.withAlpha(0.03f), rim));
    g.drawEllipse(rim.reduced(0.5f), 1);
    g.setGradientFill(juce::ColourGradient::vertical(
        colours::card, colours::field.brighter(isHighlighted ? 0.14f : 0.06f), cap));
    g.fillEllipse(cap);
    g.setGradientFill(juce::ColourGradient::vertical(colours::shadow.withAlpha(0.4f),
                                                     colours::text.withAlpha(0.1f), cap));
    g.drawEllipse(cap, 1);
}
} // namespace

juce::String Dial::valueText() const
{
    return caption.isNotEmpty() ? caption : typeset(capitalised(textOf(shown).toStdString()));
}

Area Dial::valueArea() const
{
    auto area = getLocalBounds().toFloat().reduced(4, 2);
    if (style == Style::largeKnob)
        return area.withTrimmedBottom(knobLabelsHeight + 8).withSizeKeepingCentre(88, 28);

    const auto width = std::min(widthOf(valueText(), styles::body) + 2, area.getWidth());
    if (style == Style::bar)
        return area.withTrimmedTop(dialLineHeight - 1).withSize(width, dialLineHeight);
    if (style == Style::row)
        return area.removeFromTop(dialLineHeight).removeFromRight(width);
    if (style == Style::number)
        return area.withTrimmedLeft(widthOf(shownName(), styles::small) + 8).withWidth(width);
    return area.removeFromBottom(dialLineHeight).withSizeKeepingCentre(width, dialLineHeight);
}

float Dial::originPosition() const
{
    // Amounts are highlighted from their minimum. Other values are highlighted from their default,
    // which shows at a glance what has been changed.
    const auto isAmount = info.id.empty()
                              ? info.minimum >= 0 || info.maximum <= 0
                              : info.unit == "%" && info.minimum == 0 && info.maximum == 1;
    const auto startsAtZero = isAmount || info.off == info.minimum || info.unit == "m" ||
                              info.control == Control::micAngle ||
                              info.control == Control::micPattern;
    return startsAtZero ? 0 : info.toPosition(info.initial);
}

void Dial::paintKnob(juce::Graphics& g, juce::Colour colour) const
{
    const auto isLarge = style == Style::largeKnob;
    const auto area = getLocalBounds().toFloat().withTrimmedBottom(knobLabelsHeight);
    const auto centre = area.getCentre();
    const auto radius = std::min(area.getWidth(), area.getHeight()) / 2 - (isLarge ? 14.0f : 8.0f);
    const auto thickness = isLarge ? 4.5f : 3.0f;
    const auto position = info.toPosition(shown), origin = originPosition();

    const auto track = knobArc(centre, radius, 0, 1);
    g.setColour(colours::display);
    g.strokePath(track,
                 {thickness + 2.5f, juce::PathStrokeType::curved, juce::PathStrokeType::rounded});
    auto gradient =
        juce::ColourGradient::horizontal(colours::modelLow, colours::modelHigh, track.getBounds());
    gradient.addColour(0.5, colours::model);
    gradient.multiplyOpacity(0.24f);
    g.setFillType(isLarge ? juce::FillType(gradient) : colours::outline);
    g.strokePath(track, {thickness, juce::PathStrokeType::curved, juce::PathStrokeType::rounded});
    strokeWithGlow(g, knobArc(centre, radius, origin - 0.001f, position + 0.001f), colour,
                   thickness);
    if (meterPosition > 0)
        strokeWithGlow(g, knobArc(centre, radius, 0, meterPosition), colours::measured, thickness);

    const auto bodyRadius = radius - (isLarge ? 9.0f : 6.5f);
    drawKnobBody(g, centre, bodyRadius, isMouseOverOrDragging());

    const auto pointerAt = [&](float inset)
    { return centre.getPointOnCircumference(bodyRadius - inset, knobAngleAt(position)); };
    g.setColour(isDimmed ? colours::hint : colours::text);
    if (!isLarge)
    {
        juce::Path pointer;
        pointer.startNewSubPath(pointerAt(6));
        pointer.lineTo(pointerAt(13));
        g.strokePath(pointer, {2.2f, juce::PathStrokeType::curved, juce::PathStrokeType::rounded});
        return;
    }

    // The large knob's pointer is a dot, because a line would look like a minus sign before the
    // value.
    g.setColour(colour);
    g.fillEllipse(squareAround(pointerAt(11), 2.8f));
    drawTextLine(g, remark, valueArea().translated(0, 21), styles::axis, colours::hint,
                 juce::Justification::centred);
    for (int tick = 0; tick <= 16; ++tick)
    {
        const auto tickCentre =
            centre.getPointOnCircumference(radius + 9, knobAngleAt(static_cast<float>(tick) / 16));
        g.setColour(tick % 4 == 0 ? colours::hint : colours::outline);
        g.fillEllipse(squareAround(tickCentre, 1.2f));
    }
}

void Dial::paintTrack(juce::Graphics& g, juce::Colour colour) const
{
    const auto track = getLocalBounds().toFloat().reduced(4, 5).removeFromBottom(3);
    const auto xAt = [&](float position) { return track.getX() + position * track.getWidth(); };
    const auto x = xAt(info.toPosition(shown)), origin = xAt(originPosition());
    g.setColour(colours::outline.withAlpha(0.8f));
    g.fillRoundedRectangle(track, 1.5f);
    g.setColour(colour.withMultipliedAlpha(0.85f));
    g.fillRoundedRectangle(track.withX(std::min(x, origin)).withRight(std::max(x, origin)), 1.5f);

    const auto isInactive = isDimmed || !isEnabled() || shown == info.off;
    g.setColour(isInactive && !isMouseOverOrDragging() ? colours::hint : colours::text);
    g.fillEllipse(squareAround({x, track.getCentreY()}, isMouseOverOrDragging() ? 4.0f : 3.5f));
}

void Dial::paint(juce::Graphics& g)
{
    const auto isGrey = isDimmed || !isEnabled();
    const auto colour = isGrey ? colours::outline.brighter(0.2f) : accent;
    auto nameArea = getLocalBounds().toFloat().reduced(4, 2);
    if (isRound())
    {
        paintKnob(g, colour);
        nameArea = nameArea.withY(nameArea.getBottom() - 2 * dialLineHeight);
    }
    else if (style != Style::number)
        paintTrack(g, colour);

    const auto where = isRound() ? juce::Justification::centred : juce::Justification::centredLeft;
    drawTextLine(g, shownName(),
                 style == Style::number ? nameArea : nameArea.withHeight(dialLineHeight),
                 styles::small, isGrey ? colours::hint : colours::label, where);
    const auto isOff = shown == info.off && caption.isEmpty();
    drawTextLine(g, valueText(), valueArea(),
                 style == Style::largeKnob ? largeValueStyle : styles::body,
                 (isGrey && remark.isEmpty()) || isOff ? colours::hint : colours::text, where);
    if (showsFocus)
        drawFocusRing(g, getLocalBounds().toFloat());
}
} // namespace tailfit::ui
