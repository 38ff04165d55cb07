#include "Editor/Widgets/Theme.h"

#include "Editor/Widgets/OtherScripts.h"

#include <EditorAssets.h>

namespace tailfit::ui
{
namespace
{
juce::Font fontWith(const juce::Typeface::Ptr& typeface, TextStyle style)
{
    return juce::Font(typeface).withHeight(style.height).withExtraKerningFactor(style.tracking);
}

juce::Font fontToShow(const juce::String& text, TextStyle style)
{
    return hasOtherScript(text) ? fontForAnyScript(style) : fontOf(style);
}

/** Cuts the text at its logical end, which for a right-to-left one is not where JUCE would. */
juce::String shortenedToFit(const juce::String& text, float width, TextStyle style)
{
    // No letter is narrower than a canvas unit, so the rest need not be measured.
    auto kept = text.substring(0, juce::roundToInt(width));
    auto shown = kept;
    while (kept.isNotEmpty() && widthOf(shown, style) > width + 0.5f)
    {
        kept = kept.dropLastCharacters(1 + kept.length() / 32);
        shown = kept.trimEnd() + fromUtf8("…");
    }
    return shown;
}

juce::TextLayout layOutParagraph(const juce::String& text, float width, TextStyle style,
                                 juce::Colour colour)
{
    juce::AttributedString paragraph;
    paragraph.append(VisualText(text, true).text, fontToShow(text, style), colour);
    paragraph.setLineSpacing(0.25f * style.height);
    juce::TextLayout layout;
    layout.createLayout(paragraph, width);
    return layout;
}
} // namespace

Typefaces::Typefaces()
    : regular(juce::Typeface::createSystemTypefaceFor(EditorAssets::InterMedium_otf,
                                                      EditorAssets::InterMedium_otfSize)),
      strong(juce::Typeface::createSystemTypefaceFor(EditorAssets::InterSemiBold_otf,
                                                     EditorAssets::InterSemiBold_otfSize)),
      anyRegular(withSystemLetters(regular)), anyStrong(withSystemLetters(strong))
{
}

juce::Font fontOf(TextStyle style)
{
    const juce::SharedResourcePointer<Typefaces> typefaces;
    return fontWith(style.strong ? typefaces->strong : typefaces->regular, style);
}

juce::Font fontForAnyScript(TextStyle style)
{
    const juce::SharedResourcePointer<Typefaces> typefaces;
    return fontWith(style.strong ? typefaces->anyStrong : typefaces->anyRegular, style);
}

float widthOf(const juce::String& text, TextStyle style)
{
    return fontToShow(text, style).getStringWidthFloat(VisualText(text).text);
}

void drawTextLine(juce::Graphics& g, const juce::String& text, Area area, TextStyle style,
                  juce::Colour colour, juce::Justification where)
{
    g.setColour(colour);
    g.setFont(fontToShow(text, style));
    if (hasOtherScript(text))
        g.drawText(VisualText(shortenedToFit(text, area.getWidth(), style)).text, area, where,
                   false);
    else
        g.drawText(text, area, where, true);
}

float drawParagraph(juce::Graphics& g, const juce::String& text, Area area, TextStyle style,
                    juce::Colour colour)
{
    const auto layout = layOutParagraph(text, area.getWidth(), style, colour);
    layout.draw(g, area);
    return layout.getHeight();
}

float heightOfParagraph(const juce::String& text, float width, TextStyle style)
{
    return layOutParagraph(text, width, style, colours::text).getHeight();
}

void drawHeading(juce::Graphics& g, const juce::String& text, Area area)
{
    const auto capitals = text.toUpperCase();
    drawTextLine(g, capitals, area, styles::heading, colours::hint);
    area.removeFromLeft(widthOf(capitals, styles::heading) + 8);
    g.setColour(colours::outline.withAlpha(0.6f));
    g.fillRect(area.withSizeKeepingCentre(area.getWidth(), 1));
}

void drawCard(juce::Graphics& g, Area area, juce::Colour edge)
{
    g.setColour(colours::card);
    g.fillRoundedRectangle(area, 9);
    g.setColour(edge);
    g.drawRoundedRectangle(area.reduced(0.5f), 9, 1);
}

void drawFocusRing(juce::Graphics& g, Area area)
{
    g.setColour(colours::model);
    g.drawRoundedRectangle(area.reduced(0.75f), 6, 1.5f);
}

void drawProgress(juce::Graphics& g, Area area, double fraction)
{
    g.setColour(colours::field);
    g.fillRoundedRectangle(area, area.getHeight() / 2);
    g.setGradientFill(juce::ColourGradient::horizontal(colours::modelLow, colours::model, area));
    const auto done = static_cast<float>(juce::jlimit(0.0, 1.0, fraction));
    g.fillRoundedRectangle(area.withWidth(area.getWidth() * done), area.getHeight() / 2);
}

void strokeWithGlow(juce::Graphics& g, const juce::Path& path, const juce::FillType& fill,
                    float thickness)
{
    for (const auto& [halo, opacity] :
         {std::pair{12.0f, 0.035f}, {7.0f, 0.06f}, {3.0f, 0.13f}, {0.0f, 1.0f}})
    {
        auto layer = fill;
        layer.setOpacity(fill.getOpacity() * opacity);
        g.setFillType(layer);
        g.strokePath(
            path, {thickness + halo, juce::PathStrokeType::curved, juce::PathStrokeType::rounded});
    }
}

Area squareAround(PointF centre, float radius)
{
    return Area(2 * radius, 2 * radius).withCentre(centre);
}
} // namespace tailfit::ui
