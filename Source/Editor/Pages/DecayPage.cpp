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

void DecayPage::refresh()
{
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
    range = range.expanded(std::max(0.45, 1.5 - range.getLength() / 2));
    wantedSeconds = {std::exp2(std::floor(2 * range.getStart()) / 2),
                     std::exp2(std::ceil(2 * range.getEnd() + 0.4) / 2)};

    if (!shouldGlide || !isShowing())
        axes.seconds = {wantedSeconds.getStart(), wantedSeconds.getEnd(), axes.seconds.start,
                        axes.seconds.end};
    else if (!isTimerRunning())
        startTimerHz(40);
}

void DecayPage::timerCallback()
{
    const auto approach = [](double& value, double target)
    {
        const auto isClose = std::abs(std::log(target / value)) < 0.004;
        value = isClose ? target : value * std::pow(target / value, 0.35);
        return isClose;
    };
    const auto isLowThere = approach(axes.seconds.lowest, wantedSeconds.getStart());
    if (approach(axes.seconds.highest, wantedSeconds.getEnd()) && isLowThere)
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

void DecayPage::paintCurves(juce::Graphics& g) const
{
    const auto curve = pathOf(played);
    g.setGradientFill(
        juce::ColourGradient::vertical(colours::model.withAlpha(0.24f), curve.getBounds().getY(),
                                       colours::modelDeep.withAlpha(0.03f), plot().getBottom()));
    g.fillPath(regionUnder(curve, std::max(plot().getBottom(), curve.getBounds().getBottom())));

    drawDashed(g, pathOf(room), colours::label.withAlpha(0.7f));
    drawDashed(g, pathOf(partner), colours::partner);
    drawGlowing(g, curve, decayCurveColours(axes.hz), 2.4f);
}

void DecayPage::paintMeasurement(juce::Graphics& g) const
{
    g.setColour(colours::measured.withAlpha(0.6f));
    for (const auto& point : profiles.main->thirds)
        g.fillEllipse(squareAround(axes.at(point), 2));
    for (const auto& point : profiles.main->octaves)
    {
        g.setColour(colours::display.withAlpha(0.8f));
        g.fillEllipse(squareAround(axes.at(point), 5.2f));
        g.setColour(colours::measured);
        g.fillEllipse(squareAround(axes.at(point), 3.8f));
    }
}

void DecayPage::paintCaptions(juce::Graphics& g) const
{
    auto legend = plot().reduced(10, 6).removeFromTop(18);
    drawLine(g, "Decay time (T30)", legend, styles::axis, colours::hint);
    drawLegendEntry(g, legend, "Playing", LegendMark::line, colours::model);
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
