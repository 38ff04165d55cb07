#include "Editor/Widgets/RightToLeftField.h"

#include "Editor/Widgets/OtherScripts.h"
#include "Editor/Widgets/Theme.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace tailfit::ui
{
namespace
{
/** Where the text was last drawn from. A long one scrolls with its caret. */
constexpr const char* drawnLeftProperty = "rightToLeftX";

std::optional<int> caretUnder(const juce::TextEditor& field, const juce::MouseEvent& event)
{
    const VisualText visual(field.getText());
    if (visual.places.empty() || field.isMultiLine() || event.mods.isPopupMenu())
        return std::nullopt;

    const float left = field.getProperties().getWithDefault(
        drawnLeftProperty, field.getLeftIndent() + field.getBorder().getLeft());
    const auto distanceTo = [&](int caret)
    {
        const auto before = visual.text.substring(0, visual.caretAt(caret));
        return std::abs(left + field.getFont().getStringWidthFloat(before) - event.position.x);
    };
    auto nearest = 0;
    for (auto caret = 1; caret <= std::ssize(visual.places); ++caret)
        if (distanceTo(caret) < distanceTo(nearest))
            nearest = caret;
    return nearest;
}

/** It hears of each event after the field, and so corrects what the field made of it. */
class RightToLeftClicks final : public juce::MouseListener
{
    static juce::TextEditor& fieldOf(const juce::MouseEvent& event)
    {
        return dynamic_cast<juce::TextEditor&>(*event.eventComponent);
    }

    void mouseDown(const juce::MouseEvent& event) override
    {
        // The click that gives a field the keys selects all of it.
        auto& field = fieldOf(event);
        anchor = field.getHighlightedRegion().isEmpty() ? caretUnder(field, event) : std::nullopt;
        if (anchor)
            field.setCaretPosition(*anchor);
    }

    void mouseDrag(const juce::MouseEvent& event) override
    {
        if (const auto caret = caretUnder(fieldOf(event), event); caret && anchor)
            fieldOf(event).setHighlightedRegion(juce::Range<int>::between(*anchor, *caret));
    }

    void mouseUp(const juce::MouseEvent& event) override
    {
        if (anchor && event.mouseWasClicked())
            fieldOf(event).setCaretPosition(*anchor);
    }

    void mouseDoubleClick(const juce::MouseEvent& event) override
    {
        if (anchor)
            fieldOf(event).selectAll();
    }

    std::optional<int> anchor;
};
} // namespace

void redrawRightToLeft(juce::Graphics& g, juce::TextEditor& field)
{
    const VisualText visual(field.getText());
    if (visual.places.empty() || field.isMultiLine())
        return;

    const auto area = field.getLocalBounds().toFloat().reduced(2).withLeft(
        static_cast<float>(field.getLeftIndent() + field.getBorder().getLeft()));
    g.setColour(colours::display);
    g.fillRect(area.expanded(1, 0));

    const juce::Graphics::ScopedSaveState state(g);
    g.reduceClipRegion(area.expanded(1, 0).toNearestInt());
    const auto& font = field.getFont();
    const auto widthUpTo = [&](int place)
    { return font.getStringWidthFloat(visual.text.substring(0, place)); };
    const auto caret = widthUpTo(visual.caretAt(field.getCaretPosition()));
    const auto line = area.withSizeKeepingCentre(area.getWidth(), font.getHeight())
                          .translated(std::min(area.getWidth() - 2 - caret, 0.0f), 0);
    field.getProperties().set(drawnLeftProperty, line.getX());
    if (field.hasKeyboardFocus(true))
    {
        g.setColour(field.findColour(juce::TextEditor::highlightColourId));
        const auto selection = field.getHighlightedRegion();
        for (auto letter = selection.getStart(); letter < selection.getEnd(); ++letter)
        {
            const auto place = visual.places.at(static_cast<size_t>(letter));
            g.fillRect(line.translated(widthUpTo(place), 0)
                           .withWidth(widthUpTo(place + 1) - widthUpTo(place)));
        }
        g.setColour(colours::model);
        g.fillRect(line.translated(caret - 1, 0).withWidth(2));
    }
    g.setColour(colours::text);
    g.setFont(font);
    g.drawText(visual.text, line.withWidth(widthUpTo(visual.text.length()) + 2),
               juce::Justification::centredLeft, false);
}

void followRightToLeftClicks(juce::TextEditor& field)
{
    // There is one pointer, so one listener serves every field.
    static RightToLeftClicks clicks;
    field.addMouseListener(&clicks, false);
}
} // namespace tailfit::ui
