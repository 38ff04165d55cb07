#include "Editor/Pages/TailRelief.h"

namespace tailfit::ui
{
namespace
{
/** Rounds the corners off, and runs on to both ends of the axis. */
juce::Path ridgeOf(std::span<const double> seconds, const DecayAxes& axes)
{
    const auto spotOf = [&](size_t band)
    {
        const auto spot = axes.at({TailContours::bandHz(band), seconds[band]});
        return spot.withY(std::min(spot.y, axes.seconds.start + 90));
    };
    juce::Path ridge;
    ridge.startNewSubPath(spotOf(0).withX(axes.hz.start));
    for (size_t band = 0; band + 1 < seconds.size(); ++band)
        ridge.quadraticTo(spotOf(band), (spotOf(band) + spotOf(band + 1)) / 2);
    const auto last = spotOf(seconds.size() - 1);
    ridge.quadraticTo(last, last.withX(axes.hz.end));
    return ridge;
}
} // namespace

TailRelief::TailRelief(Session& owner, std::function<void()> onNewShape)
    : session(owner), announce(std::move(onNewShape))
{
}

void TailRelief::follow()
{
    const auto& response = session.status().response;
    if (response == nullptr || traced.lock() == response)
        return;

    traced = response;
    session.plotWorker().run(this,
                             [this, response](const Progress&) -> Worker::Finish
                             {
                                 return [this, made = traceContours(response->signal)]
                                 {
                                     wanted = made;
                                     contours = contours.value_or(made);
                                     announce();
                                 };
                             });
}

bool TailRelief::glide(double share)
{
    if (!contours)
        return true;

    auto gap = 0.0, longest = 0.0;
    for (size_t line = 0; line < TailContours::numLines; ++line)
        for (size_t band = 0; band < TailContours::numBands; ++band)
        {
            auto& seconds = contours->seconds[line][band];
            const auto target = wanted.seconds[line][band];
            seconds = std::lerp(seconds, target, share);
            gap = std::max(gap, std::abs(target - seconds));
            longest = std::max(longest, target);
        }
    if (gap > 0.004 * longest + 1e-4)
        return false;
    contours = wanted;
    return true;
}

void TailRelief::paint(juce::Graphics& g, const DecayAxes& axes, juce::Colour quiet,
                       juce::Colour loud) const
{
    if (!contours)
        return;

    // From the quietest, which is the tallest. Opaque layers fill much faster than blended ones.
    auto ground = colours::displayGlow;
    for (auto line = TailContours::numLines; line-- > 0;)
    {
        const auto loudness = 1 - static_cast<float>(line) / (TailContours::numLines - 1);
        const auto ink = quiet.interpolatedWith(loud, loudness * loudness);
        const auto ridge = ridgeOf(contours->seconds[line], axes);
        ground = ground.interpolatedWith(ink, 0.085f);
        g.setColour(ground);
        g.fillPath(regionUnder(ridge, std::max(axes.seconds.start, ridge.getBounds().getBottom())));
        g.setColour(ground.interpolatedWith(ink.brighter(0.4f), 0.18f + 0.18f * loudness));
        g.strokePath(ridge, juce::PathStrokeType(1));
    }
}
} // namespace tailfit::ui
