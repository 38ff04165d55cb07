#include "Editor/Pages/DecayPage.h"

#include "Editor/State/SceneFacts.h"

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

DecayPage::DecayPage(ViewModel& owner)
    : Observer(owner), live(owner.session().player().wetTap(),
                            [this](double hz) {
                                return axes.at({hz, heardSecondsAt(hz)});
                            })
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
    addAndMakeVisible(live, 0);
    addAndMakeVisible(backdrop, 0);
    backdrop.setInterceptsMouseClicks(false, false);
    backdrop.setAccessible(false);
}

void DecayPage::followSound(std::optional<float> wetPeak)
{
    if (wetPeak && isVisible() && !played.empty())
        live.follow(*wetPeak);
    else
        live.rest();

    // At most sizes of the window an image is slightly softer, so it is used only when it pays.
    backdrop.setBufferedToImage(!live.isResting());
}

double DecayPage::heardSecondsAt(double hz) const
{
    if (!hasDecay || profiles.main == nullptr)
        return heard.seconds;
    const auto seconds = profiles.playedSecondsAt(shownControls, hz);
    return heard.kind == TimeKind::decay ? seconds : std::min(seconds, heard.seconds);
}

void DecayPage::visibilityChanged()
{
    if (isVisible())
        contourPlot.update();
    else
        live.rest();
}

void DecayPage::refresh()
{
    if (isVisible())
        contourPlot.update();

    const auto hasSwitched = assignIfChanged(isComparing, viewModel.isComparing());
    const auto hasNewTime = assignIfChanged(heard, viewModel.heardTime());
    const auto isFirst = played.empty();
    const auto hasNewRoom = assignIfChanged(profiles, viewModel.profiles());
    if (!hasNewRoom && !hasSwitched && !hasNewTime &&
        shownControls.agrees(viewModel.controls(), ControlStage::draw))
        return;

    shownControls = viewModel.controls();
    hasDecay =
        isComparing || whyIneffective(Control::decay, viewModel.status(), shownControls).isEmpty();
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
    if (heard.kind != TimeKind::decay)
        range = hasDecay ? range.getUnionWith(std::log2(heard.seconds) - 0.5)
                         : juce::Range<double>::emptyRange(std::log2(heard.seconds));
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
    // A node that could not change the sound is not shown.
    const auto hasNodes = viewModel.profiles().main != nullptr && hasDecay && !isComparing;
    const auto card = nodeCardArea().expanded(16);
    for (auto* node : nodes)
    {
        node->setVisible(hasNodes);
        if (!hasNodes)
        {
            node->setSelected(false);
            continue;
        }
        const auto point = plot().getConstrainedPoint(axes.at(node->point()));
        node->setCentrePosition(
            (card.contains(point) ? point.withY(card.getBottom()) : point).roundToInt());
    }
    backdrop.repaint();
}

void DecayPage::select(const DecayNode* chosen)
{
    for (auto* node : nodes)
        node->setSelected(node == chosen);
    backdrop.repaint();
}

void DecayPage::hoverAt(PointF position)
{
    const auto hz =
        plot().contains(position) ? std::optional(axes.hz.valueAt(position.x)) : std::nullopt;
    if (assignIfChanged(hoveredHz, hz))
        backdrop.repaint(captionRow().removeFromLeft(520).getSmallestIntegerContainer());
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
    return plot().withSize(420, 42);
}

void DecayPage::resized()
{
    backdrop.setBounds(getLocalBounds());
    live.setBounds(plot().toNearestInt());
    axes.hz.start = plot().getX();
    axes.hz.end = plot().getRight();
    axes.seconds.start = plot().getBottom();
    axes.seconds.end = plot().getY();

    const auto dials = nodeCardArea().toNearestInt().reduced(10, 5).withWidth(160);
    for (auto* node : nodes)
    {
        node->frequency.setBounds(dials);
        node->factor.setBounds(dials.translated(172, 0).withWidth(140));
    }
    placeNodes();
}
} // namespace tailfit::ui
