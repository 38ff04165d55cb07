#include "Editor/Pages/LiveTail.h"

#include "Dsp/Maths.h"

namespace tailfit::ui
{
namespace
{
/** The levels of a band at which the light starts and at which it reaches the curve. A reverb at a
    usual level lies between them. */
constexpr double darkTailDb = -78, fullTailDb = -24;
} // namespace

LiveTail::LiveTail(WetTap& tapToRead, std::function<PointF(double)> curveAt)
    : tap(tapToRead), curvePointAt(std::move(curveAt))
{
    setInterceptsMouseClicks(false, false);
    setAccessible(false);
}

void LiveTail::follow(float wetPeak)
{
    const auto hasSound = wetPeak > dbToGain(darkTailDb);
    if (!isListening && !hasSound)
        return;
    if (!std::exchange(isListening, true))
        return tap.open();

    if (spectrum.update(tap))
        repaint();
    if (!hasSound && std::ranges::max(spectrum.levelsDb()) <= darkTailDb)
        rest();
}

void LiveTail::rest()
{
    if (!std::exchange(isListening, false))
        return;
    tap.close();
    spectrum.clear();
    repaint();
}

float LiveTail::heightAt(size_t point) const
{
    // Neighbours are averaged by power, so that a single note makes a hill and not a spike.
    constexpr size_t reach = 4;
    const auto& levels = spectrum.levelsDb();
    double sum = 0, weights = 0;
    for (auto other = point - std::min(point, reach);
         other <= std::min(point + reach, levels.size() - 1); ++other)
    {
        const auto distance = static_cast<double>(other) - static_cast<double>(point);
        const auto weight = square(reach + 1 - std::abs(distance));
        sum += weight * dbToPower(levels[other]);
        weights += weight;
    }
    const auto height = (powerToDb(sum / weights) - darkTailDb) / (fullTailDb - darkTailDb);
    return static_cast<float>(std::clamp(height, 0.0, 1.0));
}

void LiveTail::paint(juce::Graphics& g)
{
    if (!isListening)
        return;

    const auto bottom = static_cast<float>(getHeight() + 2);
    std::vector<PointF> vertices;
    for (size_t point = 0; point < LiveSpectrum::numPoints; ++point)
    {
        const auto top = curvePointAt(LiveSpectrum::hzAt(point)) - getPosition().toFloat();
        vertices.push_back(top.withY(std::lerp(bottom, top.y, heightAt(point))));
    }
    const auto outline = pathThrough(vertices);
    g.setGradientFill(juce::ColourGradient::vertical(colours::model.withAlpha(0.42f),
                                                     colours::model.withAlpha(0.05f),
                                                     getLocalBounds().toFloat()));
    g.fillPath(regionUnder(outline, bottom));
    g.setColour(colours::modelHigh.withAlpha(0.55f));
    g.strokePath(outline, juce::PathStrokeType(1.2f));
}
} // namespace tailfit::ui
