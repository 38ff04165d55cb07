#pragma once

#include "Editor/Widgets/Theme.h"

#include <span>

namespace tailfit::ui
{
/** Between a positive quantity and a coordinate, with equal ratios at equal distances. */
struct LogAxis
{
    double lowest = 1, highest = 10;
    float start = 0, end = 1;

    float at(double value) const;
    double valueAt(float coordinate) const;
};

/** "50", "2k". */
juce::String shortHzText(double hz);

/** "0.5 s", with no more digits than it needs. */
juce::String shortSecondsText(double seconds);

/** The least of 1, 2 and 5 times a power of ten that is no less than the value. */
double roundStepAbove(double value);

/** Lines through the plot, with their labels below it or to its left. */
void drawFrequencyGrid(juce::Graphics& g, const LogAxis& hz, Area plot, bool isSparse = false);
void drawSecondsGrid(juce::Graphics& g, const LogAxis& seconds, Area plot);
void drawLevelLine(juce::Graphics& g, float y, const juce::String& label, Area plot);

juce::Path pathThrough(std::span<const Spot> points);

/** The region between a curve, which runs from left to right, and a level below it. */
juce::Path regionUnder(juce::Path curve, float bottom);

enum class LegendMark
{
    line,
    dashes,
    dot,
    layers
};

/** Takes one entry's width from the right of the row. */
void drawLegendEntry(juce::Graphics& g, Area& row, const juce::String& name, LegendMark mark,
                     juce::Colour colour);
void drawDashed(juce::Graphics& g, const juce::Path& path, juce::Colour colour);
} // namespace tailfit::ui
