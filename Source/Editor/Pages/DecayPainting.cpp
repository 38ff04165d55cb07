#include "Editor/Pages/DecayPage.h"

namespace tailfit::ui
{
juce::Path DecayPage::pathOf(const Curve& curve) const
{
    std::vector<PointF> vertices;
    for (const auto& point : curve)
        vertices.push_back(axes.at(point));
    return pathThrough(vertices);
}

void DecayPage::paintTail(juce::Graphics& g) const
{
    const juce::Graphics::ScopedSaveState state(g);
    g.reduceClipRegion(plot().toNearestInt());
    if (isComparing)
        contourPlot.paint(g, axes, colours::measuredLow.darker(0.3f), colours::measured);
    else if (contourPlot.shown())
        contourPlot.paint(g, axes, colours::modelDeep, colours::model);
    else if (!played.empty() && hasDecay) // There are no contours until the host starts the audio.
    {
        g.setColour(colours::modelDeep.withAlpha(0.16f));
        g.fillPath(regionUnder(pathOf(played), static_cast<float>(2 * getHeight())));
    }
}

void DecayPage::paintCurves(juce::Graphics& g) const
{
    auto gradient = decayCurveColours(axes.hz);
    gradient.multiplyOpacity(isComparing ? 0.4f : 1.0f);
    drawDashed(g, pathOf(room), colours::label.withAlpha(0.7f));
    drawDashed(g, pathOf(partner), colours::partner);
    strokeWithGlow(g, pathOf(played), gradient, 2.4f);
}

void DecayPage::paintMeasurement(juce::Graphics& g) const
{
    // An octave band's T30 is dominated by its slowest-decaying frequencies, wherever they lie, so
    // it is drawn as a line across the whole band.
    const auto hasThirds = !profiles.main->thirds.empty();
    const auto octaveWidth = axes.hz.at(2000) - axes.hz.at(1000);
    for (const auto& point : hasThirds ? profiles.main->thirds : profiles.main->octaves)
    {
        const auto position = axes.at(point);
        g.setColour(colours::measured.withAlpha(hasThirds ? 0.0f : 0.35f));
        g.fillRect(Area(octaveWidth - 6, 1).withCentre(position));
        g.setColour(colours::display.withAlpha(0.8f));
        g.fillEllipse(squareAround(position, 4.4f));
        g.setColour(colours::measured);
        g.fillEllipse(squareAround(position, 3.1f));
    }
}

juce::String DecayPage::readOutAt(double hz) const
{
    auto text = secondsText(heardSecondsAt(hz)) + " at " +
                fromUtf8(infoOf(Control::curve1Hz).toText(static_cast<float>(hz)));
    if (band.slices().empty())
        return text;
    const auto& slice = band.sliceAt(hz);
    return dotted({text, slice.isExcited ? "recording " + secondsText(slice.lowSeconds) + " to " +
                                               secondsText(slice.highSeconds)
                                         : juce::String("continued from other bands")});
}

void DecayPage::paintGate(juce::Graphics& g) const
{
    const auto y = axes.seconds.at(heard.seconds);
    const auto line =
        pathThrough(std::array{PointF(plot().getX(), y), PointF(plot().getRight(), y)});
    drawDashed(g, line, colours::measured);
    const auto time = secondsText(heard.seconds);
    const auto text = heard.kind == TimeKind::gate ? "Gate closes at " + time : "Ends at " + time;
    drawTextLine(
        g, hasDecay ? text : text + ". It has no steady decay: shape it on the Envelope page.",
        {plot().getX() + 10, y - 22, 600, 18}, styles::axis, colours::measured);
}

void DecayPage::paintCaptions(juce::Graphics& g) const
{
    auto legend = captionRow();
    const auto selected = std::ranges::find_if(nodes, &DecayNode::isSelected);
    if (selected != nodes.end())
    {
        drawCard(g, nodeCardArea());
        drawTextLine(g, secondsText(heardSecondsAt((*selected)->frequency.value())),
                     nodeCardArea().removeFromRight(92), styles::title, colours::model,
                     juce::Justification::centred);
    }
    else
    {
        drawTextLine(g, "Decay time", legend.removeFromLeft(84), styles::axis, colours::hint);
        if (hoveredHz && hasDecay)
            drawTextLine(g, readOutAt(*hoveredHz), legend, styles::axis, colours::text);
    }

    if (contourPlot.shown())
        drawLegendEntry(g, legend, "Tail", LegendMark::layers,
                        isComparing ? colours::measured : colours::model);
    if (!hasDecay)
        return;
    drawLegendEntry(g, legend, isComparing ? "Edited" : "Playing", LegendMark::line,
                    colours::model);
    if (!partner.empty())
        drawLegendEntry(g, legend, "Second room", LegendMark::dashes, colours::partner);
    drawLegendEntry(g, legend, partner.empty() ? "Unedited" : "First room", LegendMark::dashes,
                    colours::label);
    if (!profiles.main->octaves.empty() || !profiles.main->thirds.empty())
        drawLegendEntry(g, legend, "Measured", LegendMark::dot, colours::measured);
    if (!band.slices().empty())
        drawLegendEntry(g, legend, percentText(estimateConfidence) + " range", LegendMark::band,
                        colours::measured);
}

void DecayPage::paintBackdrop(juce::Graphics& g)
{
    paintTail(g);
    drawFrequencyGrid(g, axes.hz, plot());
    drawSecondsGrid(g, axes.seconds, plot());
    if (played.empty())
        return;

    g.reduceClipRegion(plot().toNearestInt());
    if (hasDecay)
    {
        band.paint(g, axes);
        paintCurves(g);
        paintMeasurement(g);
    }
    if (heard.kind != TimeKind::decay)
        paintGate(g);
    paintCaptions(g);
}
} // namespace tailfit::ui
