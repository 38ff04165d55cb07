#include "Editor/Widgets/Meter.h"

#include "Dsp/Maths.h"

namespace tailfit::ui
{
namespace
{
constexpr double meterRangeDb = 60;

/** At 30 frames a second, the bars fall by about 29 dB a second and the clip indicator holds for 2
    s. */
constexpr float meterFallPerFrame = 0.016f;
constexpr int clipHoldFrames = 60;

/** Peaks within 0.01 dB of full scale count as clipped. */
constexpr float clipThreshold = 0.999f;
} // namespace

Meter::Meter(const juce::String& name, const juce::String& help)
{
    setTitle(name);
    setTooltip(help);
}

void Meter::show(std::array<float, 2> peaks)
{
    const auto before = std::pair(lengths, clipFramesLeft > 0);
    clipFramesLeft = std::max(clipFramesLeft - 1, 0);
    for (size_t side = 0; side < peaks.size(); ++side)
    {
        const auto length =
            static_cast<float>(std::min(1.0, 1 + gainToDb(peaks[side]) / meterRangeDb));
        lengths[side] = std::max({0.0f, lengths[side] - meterFallPerFrame, length});
        if (peaks[side] >= clipThreshold)
            clipFramesLeft = clipHoldFrames;
    }
    if (before != std::pair(lengths, clipFramesLeft > 0))
        repaint();
}

void Meter::paint(juce::Graphics& g)
{
    auto area = getLocalBounds().toFloat();
    drawTextLine(g, getTitle(), area.removeFromLeft(widthOf(getTitle(), styles::axis) + 8),
                 styles::axis, colours::hint);
    area = area.withSizeKeepingCentre(area.getWidth(), 9);
    g.setColour(clipFramesLeft > 0 ? colours::danger : colours::field);
    g.fillRoundedRectangle(area.removeFromRight(4), 1.5f);
    area.removeFromRight(2);

    auto gradient = juce::ColourGradient::horizontal(colours::modelLow, colours::warning, area);
    gradient.addColour(0.6, colours::model);
    gradient.addColour(0.85, colours::modelHigh);
    for (const auto length : lengths)
    {
        const auto bar = area.removeFromTop(5).withHeight(4);
        g.setColour(colours::field);
        g.fillRoundedRectangle(bar, 1.5f);
        g.setGradientFill(gradient);
        g.fillRoundedRectangle(bar.withWidth(length * bar.getWidth()), 1.5f);
    }
}
} // namespace tailfit::ui
