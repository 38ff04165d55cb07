#include "Editor/Pages/DecayPage.h"

namespace tailfit::ui
{
namespace
{
/** Only decay times between these frequencies set the range of the time axis. */
constexpr double autoRangeLowHz = 40, autoRangeHighHz = 14000;

/** The least span of the time axis and its margins around the curves, in log2 of seconds. */
constexpr double minAxisSpan = 3.5, minTotalMargin = 1.1, topMargin = 0.75, extraTopMargin = 0.2;

/** Each frame of an animation covers a fixed fraction of the remaining distance, until the relative
    error is within the tolerance. */
constexpr double animationFraction = 0.4, axisTolerance = 0.004;
constexpr int animationRateHz = 40;

template <typename SecondsAt>
std::vector<DecayPoint> sampleCurve(const SecondsAt& secondsAt)
{
    constexpr int numSteps = 160;
    std::vector<DecayPoint> curve;
    for (int step = 0; step <= numSteps; ++step)
    {
        const auto hz =
            lowestShownHz * std::pow(highestShownHz / lowestShownHz, step / double{numSteps});
        curve.push_back({hz, secondsAt(hz)});
    }
    return curve;
}

std::vector<DecayPoint> curveOf(const DecayProfile* profile)
{
    return profile ? sampleCurve([&](double hz) { return profile->secondsAt(hz); })
                   : std::vector<DecayPoint>();
}
} // namespace

DecayPage::DecayPage(ViewModel& owner) : Observer(owner)
{
    setTitle("Decay time against frequency");
    for (size_t index = 0; index < numCurveNodes; ++index)
    {
        auto* node = nodes.add(std::make_unique<DecayNode>(viewModel, index, axes));
        node->onSelect = [this, node] { select(node); };
        node->onRelease = [this] { chooseRange(true); };
        addChildren(*this, {node, &node->frequency, &node->factor});
        node->setSelected(false);
        node->toBack();
    }
}

void DecayPage::visibilityChanged()
{
    if (isVisible())
        contourPlot.update();
}

void DecayPage::refresh()
{
    if (isVisible())
        contourPlot.update();
    if (assignIfChanged(isComparing, viewModel.isComparing()))
        repaint();

    const auto isFirst = played.empty();
    const auto hasNewRoom = assignIfChanged(profiles, viewModel.profiles());
    if (!hasNewRoom && shownControls.agrees(viewModel.controls(), ControlStage::draw))
        return;

    shownControls = viewModel.controls();
    if (hasNewRoom)
    {
        room = curveOf(profiles.main.get());
        partner = curveOf(profiles.partner.get());
        band = UncertaintyBand(profiles.main.get());
    }
    played = room.empty() ? room
                          : sampleCurve([&](double hz)
                                        { return profiles.playedSecondsAt(shownControls, hz); });
    chooseRange(!isFirst);
    placeNodes();
}

void DecayPage::chooseRange(bool shouldAnimate)
{
    if (played.empty() || std::ranges::any_of(nodes, &DecayNode::isDragged))
        return;

    // The range is computed in log2 of seconds and rounded outwards to half steps, so that small
    // edits do not move the axis.
    auto range = juce::Range<double>::emptyRange(std::log2(played[played.size() / 2].seconds));
    for (const auto* curve : {&played, &room, &partner})
        for (const auto& point : *curve)
            if (point.hz > autoRangeLowHz && point.hz < autoRangeHighHz)
                range = range.getUnionWith(std::log2(point.seconds));
    for (const auto& slice : band.slices())
        if (slice.isExcited)
            range = range.getUnionWith({std::log2(slice.lowSeconds), std::log2(slice.highSeconds)});
    const auto margin = std::max(minTotalMargin, minAxisSpan - range.getLength());
    range = {range.getStart() - (margin - topMargin), range.getEnd() + topMargin};
    targetSeconds = {std::exp2(std::floor(2 * range.getStart()) / 2),
                     std::exp2(std::ceil(2 * (range.getEnd() + extraTopMargin)) / 2)};

    if (!shouldAnimate || !isShowing())
        axes.seconds = {targetSeconds.getStart(), targetSeconds.getEnd(), axes.seconds.start,
                        axes.seconds.end};
    else
        startAnimation();
}

void DecayPage::startAnimation()
{
    if (!isTimerRunning())
        startTimerHz(animationRateHz);
}

void DecayPage::timerCallback()
{
    const auto approach = [](double& value, double target)
    {
        const auto isClose = std::abs(std::log(target / value)) < axisTolerance;
        value = isClose ? target : value * std::pow(target / value, animationFraction);
        return isClose;
    };
    const auto hasLowSettled = approach(axes.seconds.lowest, targetSeconds.getStart());
    const auto hasHighSettled = approach(axes.seconds.highest, targetSeconds.getEnd());
    if (contourPlot.animateStep(animationFraction) && hasLowSettled && hasHighSettled)
        stopTimer();
    placeNodes();
}

void DecayPage::placeNodes()
{
    for (auto* node : nodes)
    {
        const auto hasCurve = viewModel.profiles().main != nullptr;
        node->setVisible(hasCurve);
        if (hasCurve)
            node->setCentrePosition(
                plot().getConstrainedPoint(axes.at(node->point())).roundToInt());
    }
    repaint();
}

void DecayPage::select(const DecayNode* chosen)
{
    for (auto* node : nodes)
        node->setSelected(node == chosen);
    repaint();
}

void DecayPage::hoverAt(PointF position)
{
    const auto hz =
        plot().contains(position) ? std::optional(axes.hz.valueAt(position.x)) : std::nullopt;
    if (assignIfChanged(hoveredHz, hz))
        repaint(captionRow().removeFromLeft(520).getSmallestIntegerContainer());
}

Area DecayPage::captionRow() const
{
    return plot().reduced(10, 6).removeFromTop(18);
}

Area DecayPage::plot() const
{
    return juce::BorderSize<float>(2, 64, 28, 32).subtractedFrom(getLocalBounds().toFloat());
}

Area DecayPage::nodeCardArea() const
{
    return plot().reduced(10).removeFromBottom(64).withSizeKeepingCentre(330, 64);
}

void DecayPage::resized()
{
    axes.hz.start = plot().getX();
    axes.hz.end = plot().getRight();
    axes.seconds.start = plot().getBottom();
    axes.seconds.end = plot().getY();

    const auto dials = nodeCardArea().toNearestInt().reduced(12, 6).withWidth(100);
    for (auto* node : nodes)
    {
        node->frequency.setBounds(dials);
        node->factor.setBounds(dials.translated(110, 0));
    }
    placeNodes();
}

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
    else if (!played.empty()) // There are no contours until the host starts the audio.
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
    auto text = secondsText(profiles.playedSecondsAt(shownControls, hz)) + " at " +
                fromUtf8(infoOf(Control::curve1Hz).toText(static_cast<float>(hz)));
    if (band.slices().empty())
        return text;
    const auto& slice = band.sliceAt(hz);
    return dotted({text, slice.isExcited ? "recording " + secondsText(slice.lowSeconds) + " to " +
                                               secondsText(slice.highSeconds)
                                         : juce::String("continued from other bands")});
}

void DecayPage::paintCaptions(juce::Graphics& g) const
{
    auto legend = captionRow();
    drawTextLine(g, "Decay time (T30)", legend.removeFromLeft(104), styles::axis, colours::hint);
    if (hoveredHz)
        drawTextLine(g, readOutAt(*hoveredHz), legend, styles::axis, colours::text);

    if (contourPlot.shown())
        drawLegendEntry(g, legend, "Tail, in steps of 6 dB", LegendMark::layers,
                        isComparing ? colours::measured : colours::model);
    drawLegendEntry(g, legend, isComparing ? "Edited" : "Playing", LegendMark::line,
                    colours::model);
    if (!partner.empty())
        drawLegendEntry(g, legend, "Second room", LegendMark::dashes, colours::partner);
    drawLegendEntry(g, legend, "Model", LegendMark::dashes, colours::label);
    if (!profiles.main->octaves.empty() || !profiles.main->thirds.empty())
        drawLegendEntry(g, legend, "Measured", LegendMark::dot, colours::measured);
    if (!band.slices().empty())
        drawLegendEntry(g, legend, percentText(estimateConfidence) + " range", LegendMark::band,
                        colours::measured);

    for (const auto* node : nodes)
        if (node->isSelected())
        {
            drawCard(g, nodeCardArea());
            const auto seconds = profiles.playedSecondsAt(shownControls, node->frequency.value());
            drawTextLine(g, secondsText(seconds), nodeCardArea().removeFromRight(104),
                         styles::title, colours::model, juce::Justification::centred);
        }
}

void DecayPage::paint(juce::Graphics& g)
{
    paintTail(g);
    drawFrequencyGrid(g, axes.hz, plot());
    drawSecondsGrid(g, axes.seconds, plot());
    if (played.empty())
        return;

    g.reduceClipRegion(plot().toNearestInt());
    band.paint(g, axes);
    paintCurves(g);
    paintMeasurement(g);
    paintCaptions(g);
}
} // namespace tailfit::ui
