#include "Editor/Panels/DuckingCard.h"

namespace tailfit::ui
{
DuckingCard::DuckingCard(ViewModel& owner)
    : source(owner, Control::duckSource, {"Input", "Sidechain"}),
      release(owner, Control::duckRelease, Dial::Style::bar)
{
    setTitle("Ducking source and release");
    release.setName("Release");
    addChildren(*this, {&source, &release});
}

void DuckingCard::showReduction(float db)
{
    if (assignIfChanged(reductionDb, std::round(10 * db) / 10))
        repaint();
}

void DuckingCard::resized()
{
    source.setBounds(16, 36, 124, 28);
    release.setBounds(156, 14, 136, 50);
}

void DuckingCard::paint(juce::Graphics& g)
{
    drawCard(g, getLocalBounds().toFloat(), colours::outline.brighter(0.2f));
    drawTextLine(g, "Ducked by", {16, 16, 124, 18}, styles::small, colours::label);

    auto meter = release.getBounds().translated(146, 0).toFloat().reduced(4, 2);
    drawTextLine(g, "Reduction", meter.removeFromTop(17), styles::small, colours::label);
    drawTextLine(g, numberText(-reductionDb, 1) + " dB", meter.removeFromTop(18), styles::body,
                 reductionDb > 0 ? colours::measured : colours::hint);
    const auto bar = meter.withTrimmedBottom(2).removeFromBottom(5);
    g.setColour(colours::field);
    g.fillRoundedRectangle(bar, 2);
    g.setColour(colours::measured);
    g.fillRoundedRectangle(
        bar.withWidth(bar.getWidth() * infoOf(Control::duck).toPosition(reductionDb)), 2);
}
} // namespace tailfit::ui
