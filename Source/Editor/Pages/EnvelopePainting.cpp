#include "Editor/Pages/EnvelopePage.h"

#include "Editor/Widgets/Axes.h"

#include <numeric>

namespace tailfit::ui
{
namespace
{
/** The playing level is averaged over this many canvas units, and the unshaped one over more. */
constexpr float playedWindowUnits = 2.5f, unshapedWindowUnits = 14;

/** A shorter window would show the waveform rather than its level. */
constexpr double shortestLevelWindowSeconds = 0.0003;

/** The least distance between the lines of the beat grid, in canvas units. */
constexpr float closestBeatLines = 56;
constexpr int finestNoteDivision = 128;

void drawTimeLine(juce::Graphics& g, float x, const juce::String& label, Area plot, bool isStrong)
{
    g.setColour(colours::grid.withMultipliedAlpha(isStrong ? 2.6f : 1.0f));
    g.fillRect(plot.withX(x - 0.5f).withWidth(1));
    drawTextLine(g, label, {x - 30, plot.getBottom() + 3, 60, 18}, styles::axis,
                 isStrong ? colours::label : colours::hint, juce::Justification::centred);
}
} // namespace

double EnvelopePage::playedDbAt(double seconds) const
{
    const auto window =
        std::max(secondsAt(plot().getX() + playedWindowUnits), shortestLevelWindowSeconds);
    return played->levelDb(seconds - preDelay(), window) - unshaped->peakDb;
}

juce::Path EnvelopePage::outlineOf(const std::function<double(double)>& dbAt, float step) const
{
    std::vector<PointF> vertices;
    const auto numSteps = static_cast<int>(plot().getWidth() / step);
    for (int index = -2; index <= numSteps + 1; ++index)
    {
        const auto x = plot().getX() + step * static_cast<float>(index);
        vertices.emplace_back(x, yAt(std::clamp<double>(dbAt(secondsAt(x)), bottomDb - 3, topDb)));
    }
    return pathThrough(vertices);
}

void EnvelopePage::paintTimeGrid(juce::Graphics& g) const
{
    const auto step = roundStepAbove(spanSeconds / 11);
    drawTimeLine(g, xAt(0), "0", plot(), false);
    for (int tick = 1; tick * step <= spanSeconds; ++tick)
        drawTimeLine(g, xAt(tick * step),
                     spanSeconds < 1 ? numberText(1000 * tick * step, 0) + " ms"
                                     : shortSecondsText(tick * step),
                     plot(), false);
}

void EnvelopePage::paintBeatGrid(juce::Graphics& g) const
{
    const auto unitSeconds = 4 * 60 / beatsPerMinute / finestNoteDivision;
    auto step = 1;
    while (xAt(step * unitSeconds) - xAt(0) < closestBeatLines)
        step *= 2;

    drawTimeLine(g, xAt(0), "0", plot(), false);
    for (auto units = step; units * unitSeconds <= spanSeconds; units += step)
    {
        const auto common = std::gcd(units, finestNoteDivision);
        drawTimeLine(g, xAt(units * unitSeconds),
                     juce::String(units / common) + "/" + juce::String(finestNoteDivision / common),
                     plot(), units % (finestNoteDivision / 4) == 0);
    }
}

void EnvelopePage::paintResponse(juce::Graphics& g) const
{
    const auto area = plot();
    const juce::Graphics::ScopedSaveState state(g);
    g.reduceClipRegion(area.toNearestInt());
    g.setColour(colours::modelLow.withAlpha(0.07f));
    g.fillRect(area.withRight(xAt(preDelay())));

    const auto unshapedOutline = outlineOf(
        [&](double seconds)
        {
            return unshapedDbAt((isReversed() ? -1 : 1) * (seconds - heardAt(0)),
                                secondsAt(area.getX() + unshapedWindowUnits));
        },
        4);

    // The early part has its own colour, which fades into the tail's around the mixing time.
    const auto outline = outlineOf([&](double seconds) { return playedDbAt(seconds); }, 1);
    const auto across = [&](float alpha)
    {
        const auto from = xAt(heardAt(0.8 * unshaped->mixingSeconds));
        const auto to = xAt(heardAt(1.2 * unshaped->mixingSeconds)) + (isReversed() ? -1.f : 1.f);
        return juce::ColourGradient::horizontal(early.colour().withAlpha(alpha), from,
                                                tail.colour().withAlpha(alpha), to);
    };
    const auto region = regionUnder(outline, yAt(bottomDb - 3));
    g.setGradientFill(juce::ColourGradient::vertical(colours::modelDeep.withAlpha(0.5f),
                                                     colours::modelDeep.withAlpha(0.1f), area));
    g.fillPath(region);
    g.setGradientFill(across(0.14f));
    g.fillPath(region);
    drawDashed(g, unshapedOutline, colours::label.withAlpha(0.55f));
    g.setGradientFill(across(1));
    g.strokePath(outline, {1.4f, juce::PathStrokeType::beveled});
}

void EnvelopePage::paint(juce::Graphics& g)
{
    const auto isSynced = shown.isOn(Control::preDelaySync) || shown.isOn(Control::gateSync);
    for (int db = 0; db >= -60; db -= 12)
        drawHorizontalGridLine(g, yAt(db), numberText(db, 0) + " dB", plot());
    if (isSynced)
        paintBeatGrid(g);
    else
        paintTimeGrid(g);

    auto row = reverse.getBounds().toFloat().withLeft(plot().getX()).withTrimmedRight(112);
    drawTextLine(g,
                 dotted({"Level against time",
                         isSynced ? numberText(beatsPerMinute, 0) + " BPM" : juce::String()}),
                 row.withTrimmedLeft(10), styles::axis, colours::hint);
    drawLegendEntry(g, row, "Playing", LegendMark::line, colours::model);
    drawLegendEntry(g, row, "Before shaping", LegendMark::dashes, colours::label);
    if (unshaped == nullptr || played == nullptr)
        return;

    paintResponse(g);
    for (const auto* handle : handles())
        if (handle->isVisible() && !handle->isLevel())
        {
            const auto top = std::min(handle->anchor().y, plot().getY() + 48);
            g.setColour(handle->colour().withAlpha(handle->isDragged() ? 1.0f : 0.6f));
            g.fillRect(plot().withTop(top).withX(handle->anchor().x - 0.6f).withWidth(1.2f));
        }
}
} // namespace tailfit::ui
