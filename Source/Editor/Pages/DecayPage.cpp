#include "Editor/Pages/DecayPage.h"

namespace tailfit::ui
{
namespace
{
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

DecayPage::DecayPage(Session& owner) : Watcher(owner)
{
    setTitle("Decay time against frequency");
    for (size_t index = 0; index < numCurveNodes; ++index)
    {
        auto* node = nodes.add(std::make_unique<DecayNode>(session, index, axes));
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
        relief.follow();
}

void DecayPage::refresh()
{
    if (isVisible())
        relief.follow();
    if (changeTo(isComparing, session.isComparing()))
        repaint();

    const auto isFirst = played.empty();
    const auto hasNewRoom = changeTo(profiles, session.profiles());
    if (!hasNewRoom && shaping.agrees(session.controls(), ControlStage::draw))
        return;

    shaping = session.controls();
    if (hasNewRoom)
    {
        room = curveOf(profiles.main.get());
        partner = curveOf(profiles.partner.get());
    }
    played = room.empty()
                 ? room
                 : sampleCurve([&](double hz) { return profiles.playedSecondsAt(shaping, hz); });
    chooseRange(!isFirst);
    placeNodes();
}

void DecayPage::chooseRange(bool shouldGlide)
{
    if (played.empty() || std::ranges::any_of(nodes, &DecayNode::isDragged))
        return;

    // In octaves of time, and in steps, so that the axis stays put through small edits.
    auto range = juce::Range<double>::emptyRange(std::log2(played[played.size() / 2].seconds));
    for (const auto* curve : {&played, &room, &partner})
        for (const auto& point : *curve)
            if (point.hz > 40 && point.hz < 14000)
                range = range.getUnionWith(std::log2(point.seconds));
    const auto spare = std::max(1.1, 3.5 - range.getLength());
    range = {range.getStart() - (spare - 0.75), range.getEnd() + 0.75};
    wantedSeconds = {std::exp2(std::floor(2 * range.getStart()) / 2),
                     std::exp2(std::ceil(2 * range.getEnd() + 0.4) / 2)};

    if (!shouldGlide || !isShowing())
        axes.seconds = {wantedSeconds.getStart(), wantedSeconds.getEnd(), axes.seconds.start,
                        axes.seconds.end};
    else
        startGliding();
}

void DecayPage::startGliding()
{
    if (!isTimerRunning())
        startTimerHz(40);
}

void DecayPage::timerCallback()
{
    constexpr double share = 0.4;
    const auto approach = [](double& value, double target)
    {
        const auto isClose = std::abs(std::log(target / value)) < 0.004;
        value = isClose ? target : value * std::pow(target / value, share);
        return isClose;
    };
    const auto isLowThere = approach(axes.seconds.lowest, wantedSeconds.getStart());
    const auto isHighThere = approach(axes.seconds.highest, wantedSeconds.getEnd());
    if (relief.glide(share) && isLowThere && isHighThere)
        stopTimer();
    placeNodes();
}

void DecayPage::placeNodes()
{
    for (auto* node : nodes)
    {
        const auto hasCurve = session.profiles().main != nullptr;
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

void DecayPage::pointAt(Spot spot)
{
    const auto hz = plot().contains(spot) ? std::optional(axes.hz.valueAt(spot.x)) : std::nullopt;
    if (changeTo(pointedHz, hz))
        repaint(captionRow().removeFromLeft(320).getSmallestIntegerContainer());
}

Area DecayPage::captionRow() const
{
    return plot().reduced(10, 6).removeFromTop(18);
}

Area DecayPage::plot() const
{
    return juce::BorderSize<float>(2, 64, 28, 32).subtractedFrom(getLocalBounds().toFloat());
}

Area DecayPage::inspector() const
{
    return plot().reduced(10).removeFromBottom(64).withSizeKeepingCentre(330, 64);
}

void DecayPage::resized()
{
    axes.hz.start = plot().getX();
    axes.hz.end = plot().getRight();
    axes.seconds.start = plot().getBottom();
    axes.seconds.end = plot().getY();

    const auto dials = inspector().toNearestInt().reduced(12, 6).withWidth(100);
    for (auto* node : nodes)
    {
        node->frequency.setBounds(dials);
        node->factor.setBounds(dials.translated(110, 0));
    }
    placeNodes();
}

juce::Path DecayPage::pathOf(const Curve& curve) const
{
    std::vector<Spot> spots;
    for (const auto& point : curve)
        spots.push_back(axes.at(point));
    return pathThrough(spots);
}

void DecayPage::paintTail(juce::Graphics& g) const
{
    const juce::Graphics::ScopedSaveState state(g);
    g.reduceClipRegion(plot().toNearestInt());
    if (isComparing)
        relief.paint(g, axes, colours::measuredLow.darker(0.3f), colours::measured);
    else if (relief.shown())
        relief.paint(g, axes, colours::modelDeep, colours::model);
    else if (!played.empty()) // The host has not started the audio.
    {
        g.setColour(colours::modelDeep.withAlpha(0.16f));
        g.fillPath(regionUnder(pathOf(played), static_cast<float>(2 * getHeight())));
    }
}

void DecayPage::paintCurves(juce::Graphics& g) const
{
    auto shades = decayCurveColours(axes.hz);
    shades.multiplyOpacity(isComparing ? 0.4f : 1.0f);
    drawDashed(g, pathOf(room), colours::label.withAlpha(0.7f));
    drawDashed(g, pathOf(partner), colours::partner);
    drawGlowing(g, pathOf(played), shades, 2.4f);
}

void DecayPage::paintMeasurement(juce::Graphics& g) const
{
    // An octave's value is that of its slowest part, so it is drawn across the whole band.
    const auto hasThirds = !profiles.main->thirds.empty();
    const auto octaveWidth = axes.hz.at(2000) - axes.hz.at(1000);
    for (const auto& point : hasThirds ? profiles.main->thirds : profiles.main->octaves)
    {
        const auto spot = axes.at(point);
        g.setColour(colours::measured.withAlpha(hasThirds ? 0.0f : 0.35f));
        g.fillRect(Area(octaveWidth - 6, 1).withCentre(spot));
        g.setColour(colours::display.withAlpha(0.8f));
        g.fillEllipse(squareAround(spot, 4.4f));
        g.setColour(colours::measured);
        g.fillEllipse(squareAround(spot, 3.1f));
    }
}

void DecayPage::paintCaptions(juce::Graphics& g) const
{
    auto legend = captionRow();
    drawLine(g, "Decay time (T30)", legend.removeFromLeft(104), styles::axis, colours::hint);
    if (pointedHz)
        drawLine(g,
                 secondsText(profiles.playedSecondsAt(shaping, *pointedHz)) + " at " +
                     fromUtf8(infoOf(Control::curve1Hz).toText(static_cast<float>(*pointedHz))),
                 legend, styles::axis, colours::text);

    if (relief.shown())
        drawLegendEntry(g, legend, "Tail, in steps of 6 dB", LegendMark::layers,
                        isComparing ? colours::measured : colours::model);
    drawLegendEntry(g, legend, isComparing ? "Edited" : "Playing", LegendMark::line,
                    colours::model);
    if (!partner.empty())
        drawLegendEntry(g, legend, "Second room", LegendMark::dashes, colours::partner);
    drawLegendEntry(g, legend, "Model", LegendMark::dashes, colours::label);
    if (!profiles.main->octaves.empty() || !profiles.main->thirds.empty())
        drawLegendEntry(g, legend, "Measured", LegendMark::dot, colours::measured);

    for (const auto* node : nodes)
        if (node->isSelected())
        {
            drawCard(g, inspector());
            const auto seconds = profiles.playedSecondsAt(shaping, node->frequency.value());
            drawLine(g, secondsText(seconds), inspector().removeFromRight(104), styles::title,
                     colours::model, juce::Justification::centred);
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
    paintCurves(g);
    paintMeasurement(g);
    paintCaptions(g);
}
} // namespace tailfit::ui
