#pragma once

#include "Editor/Widgets/Wording.h"

#include <juce_gui_basics/juce_gui_basics.h>

namespace tailfit::ui
{
/** The window is laid out once, in the units of a canvas of this size, and scaled as a whole. */
inline constexpr int canvasWidth = 1120, canvasHeight = 736;
inline constexpr int canvasMargin = 24;

using Area = juce::Rectangle<float>;
using PointF = juce::Point<float>;

/** Colours are named by role. Whatever shows the model uses `model`, the measurement uses
    `measured`, and the second room of a morph uses `partner`. */
namespace colours
{
inline const juce::Colour display{0xff0a0d13}, displayGlow{0xff111927};
inline const juce::Colour panel{0xff12161e}, panelLight{0xff1b212c};
inline const juce::Colour card{0xff1a202b}, field{0xff262d3b}, outline{0xff333c4e};
inline const juce::Colour grid{0x14a8c0ff}, shadow{0xff000000};
inline const juce::Colour text{0xffe9edf5}, label{0xff9aa5b9}, hint{0xff737f95};
inline const juce::Colour model{0xff4fd8e8}, modelLow{0xff6f8cff}, modelHigh{0xff7df5c4};
inline const juce::Colour modelDeep{0xff3560e0}, partner{0xffc792ff};
inline const juce::Colour measured{0xffffb15c}, measuredLow{0xffd1495b};
inline const juce::Colour good{0xff6fe3a5}, warning{0xffffd166}, danger{0xffff7070};
} // namespace colours

struct TextStyle
{
    float height;
    bool strong = false;
    float tracking = 0;
};

namespace styles
{
inline constexpr TextStyle heading{12, true, 0.09f}, axis{13}, small{14}, body{15.5f};
inline constexpr TextStyle strong{15.5f, true}, title{19, true}, figure{28, true};
} // namespace styles

/** The embedded typefaces, which stay loaded while any SharedResourcePointer to them exists. */
struct Typefaces
{
    Typefaces();
    juce::Typeface::Ptr regular, strong;

    /** The same with the system's letters for other scripts. */
    juce::Typeface::Ptr anyRegular, anyStrong;
};

juce::Font fontOf(TextStyle style);

/** Returns a font for text that may be in any script. */
juce::Font fontForAnyScript(TextStyle style);
float widthOf(const juce::String& text, TextStyle style);

/** Draws one line of text, shortened with an ellipsis if it does not fit. */
void drawTextLine(juce::Graphics& g, const juce::String& text, Area area, TextStyle style,
                  juce::Colour colour,
                  juce::Justification where = juce::Justification::centredLeft);

/** Draws wrapped text from the top of the area, and returns its height. */
float drawParagraph(juce::Graphics& g, const juce::String& text, Area area, TextStyle style,
                    juce::Colour colour);
float heightOfParagraph(const juce::String& text, float width, TextStyle style);

/** Draws a section heading in capitals, followed by a horizontal rule. */
void drawHeading(juce::Graphics& g, const juce::String& text, Area area);

void drawCard(juce::Graphics& g, Area area, juce::Colour edge = colours::outline);
void drawFocusRing(juce::Graphics& g, Area area);
void drawProgress(juce::Graphics& g, Area area, double fraction);

/** Strokes a path with a soft glow of the same fill around it. */
void strokeWithGlow(juce::Graphics& g, const juce::Path& path, const juce::FillType& fill,
                    float thickness);

Area squareAround(PointF centre, float radius);
} // namespace tailfit::ui
