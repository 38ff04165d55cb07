#include "Editor/Pages/ContourPlot.h"
#include "Playback/Tone.h"

namespace tailfit::ui
{
namespace
{
/** The animation ends when every point is this close to its target, as a fraction of the longest
    time plus an absolute time. */
constexpr double contourTolerance = 0.004, contourToleranceSeconds = 1e-4;

/** Returns a smooth path through one contour's points, extended to both ends of the frequency
    axis. */
juce::Path contourPath(std::span<const double> seconds, const DecayAxes& axes)
{
    const auto project = [&](size_t band)
    {
        const auto position = axes.at({DecayContours::bandHz(band), seconds[band]});
        return position.withY(std::min(position.y, axes.seconds.start + 90));
    };
    juce::Path contour;
    contour.startNewSubPath(project(0).withX(axes.hz.start));
    for (size_t band = 0; band + 1 < seconds.size(); ++band)
        contour.quadraticTo(project(band), (project(band) + project(band + 1)) / 2);
    const auto last = project(seconds.size() - 1);
    contour.quadraticTo(last, last.withX(axes.hz.end));
    return contour;
}
} // namespace

ContourPlot::ContourPlot(ViewModel& owner, std::function<void()> onNewContours)
    : viewModel(owner), notifyOwner(std::move(onNewContours))
{
}

void ContourPlot::update()
{
    const auto& response = viewModel.status().response;
    if (response == nullptr || analysedResponse.lock() == response)
        return;

    analysedResponse = response;
    viewModel.plotWorker().run(
        this,
        [this, response, controls = viewModel.controls()](const Progress&) -> Worker::Completion
        {
            return [this, computed = computeContours(withLiveTone(*response, controls).signal)]
            {
                targetContours = computed;
                contours = contours.value_or(computed);
                notifyOwner();
            };
        });
}

bool ContourPlot::animateStep(double fraction)
{
    if (!contours)
        return true;

    auto gap = 0.0, longest = 0.0;
    for (size_t line = 0; line < DecayContours::numLines; ++line)
        for (size_t band = 0; band < DecayContours::numBands; ++band)
        {
            auto& seconds = contours->seconds[line][band];
            const auto target = targetContours.seconds[line][band];
            seconds = std::lerp(seconds, target, fraction);
            gap = std::max(gap, std::abs(target - seconds));
            longest = std::max(longest, target);
        }
    if (gap > contourTolerance * longest + contourToleranceSeconds)
        return false;
    contours = targetContours;
    return true;
}

void ContourPlot::paint(juce::Graphics& g, const DecayAxes& axes, juce::Colour quiet,
                        juce::Colour loud) const
{
    if (!contours)
        return;

    // The lowest level has the longest times, so it is painted first, at the back. The colours are
    // mixed in advance, because opaque fills are much faster than translucent ones.
    auto background = colours::displayGlow;
    for (auto line = DecayContours::numLines; line-- > 0;)
    {
        const auto loudness = 1 - static_cast<float>(line) / (DecayContours::numLines - 1);
        const auto colour = quiet.interpolatedWith(loud, loudness * loudness);
        const auto contour = contourPath(contours->seconds[line], axes);
        background = background.interpolatedWith(colour, 0.085f);
        g.setColour(background);
        g.fillPath(
            regionUnder(contour, std::max(axes.seconds.start, contour.getBounds().getBottom())));
        g.setColour(background.interpolatedWith(colour.brighter(0.4f), 0.18f + 0.18f * loudness));
        g.strokePath(contour, juce::PathStrokeType(1));
    }
}
} // namespace tailfit::ui
