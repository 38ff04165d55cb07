#include "Editor/Widgets/EditorLookAndFeel.h"

#include "Editor/Widgets/Icons.h"
#include "Editor/Widgets/RightToLeftField.h"

namespace tailfit::ui
{
namespace
{
constexpr float tooltipWidth = 280, tooltipPadding = 10;

Area areaOfSize(int width, int height)
{
    return juce::Rectangle<int>(width, height).toFloat();
}
} // namespace

EditorLookAndFeel::EditorLookAndFeel()
    : juce::LookAndFeel_V4({colours::panel, colours::field, colours::card, colours::outline,
                            colours::text, colours::hint, colours::text, colours::outline,
                            colours::text})
{
    setColour(juce::CaretComponent::caretColourId, colours::model);
    setColour(juce::TextEditor::highlightColourId, colours::model.withAlpha(0.3f));
    setColour(juce::ListBox::backgroundColourId, juce::Colours::transparentBlack);
    setColour(juce::ScrollBar::thumbColourId, colours::outline.brighter(0.2f));
    setColour(juce::PopupMenu::backgroundColourId, colours::card.withAlpha(0.99f));
    setColour(juce::TextEditor::backgroundColourId, colours::display.withAlpha(0.99f));
}

juce::Typeface::Ptr EditorLookAndFeel::getTypefaceForFont(const juce::Font& font)
{
    // A font that is asked for by name is the system's, such as one for another script.
    if (font.getTypefaceName() != juce::Font::getDefaultSansSerifFontName())
        return LookAndFeel_V4::getTypefaceForFont(font);
    return font.isBold() ? typefaces->anyStrong : typefaces->anyRegular;
}

juce::Font EditorLookAndFeel::getLabelFont(juce::Label&)
{
    return fontOf(styles::small);
}

void EditorLookAndFeel::drawLabel(juce::Graphics& g, juce::Label& label)
{
    if (!label.isBeingEdited())
        drawTextLine(g, label.getText(),
                     label.getBorderSize().subtractedFrom(label.getLocalBounds()).toFloat(),
                     styles::small, label.isEnabled() ? colours::text : colours::hint,
                     label.getJustificationType());
}

juce::Font EditorLookAndFeel::getTextButtonFont(juce::TextButton&, int)
{
    return fontOf(styles::small);
}

juce::Font EditorLookAndFeel::getPopupMenuFont()
{
    return fontForAnyScript(styles::small);
}

void EditorLookAndFeel::drawComboBox(juce::Graphics& g, int width, int height, bool, int, int, int,
                                     int, juce::ComboBox& box)
{
    auto area = areaOfSize(width, height);
    const auto alpha = box.isEnabled() ? 1.0f : 0.4f;
    g.setColour(colours::field.brighter(box.isMouseOver(true) ? 0.08f : 0.0f).withAlpha(alpha));
    g.fillRoundedRectangle(area, 6);
    if (box.hasKeyboardFocus(false))
        drawFocusRing(g, area);
    drawIcon(g, Icon::down, area.removeFromRight(24).reduced(4), colours::label.withAlpha(alpha));
}

void EditorLookAndFeel::positionComboBoxText(juce::ComboBox& box, juce::Label& label)
{
    label.setBounds(box.getLocalBounds().withTrimmedLeft(4).withTrimmedRight(16));
    label.setMinimumHorizontalScale(1);
}

juce::PopupMenu::Options EditorLookAndFeel::getOptionsForComboBoxPopupMenu(juce::ComboBox& box,
                                                                           juce::Label&)
{
    // A long list takes two columns, so that it need not scroll.
    return juce::PopupMenu::Options()
        .withTargetComponent(box)
        .withInitiallySelectedItem(box.getSelectedId())
        .withMinimumWidth(box.getWidth())
        .withMinimumNumColumns(box.getNumItems() > 12 ? 2 : 1)
        .withStandardItemHeight(26);
}

juce::Component*
EditorLookAndFeel::getParentComponentForMenuOptions(const juce::PopupMenu::Options& options)
{
    return menuParent != nullptr ? menuParent.getComponent() : options.getParentComponent();
}

void EditorLookAndFeel::drawPopupMenuBackground(juce::Graphics& g, int width, int height)
{
    // The corners are square, because menus are opaque on desktops without transparent windows.
    g.fillAll(colours::card);
    g.setColour(colours::outline.brighter(0.15f));
    g.drawRect(areaOfSize(width, height));
}

void EditorLookAndFeel::drawPopupMenuItemWithOptions(juce::Graphics& g,
                                                     const juce::Rectangle<int>& bounds,
                                                     bool isHighlighted,
                                                     const juce::PopupMenu::Item& item,
                                                     const juce::PopupMenu::Options&)
{
    auto area = bounds.toFloat();
    if (isHighlighted && item.isEnabled)
    {
        g.setColour(colours::outline);
        g.fillRoundedRectangle(area, 5);
    }
    const auto colour = item.isTicked ? colours::model : colours::text;
    drawIcon(g, item.isTicked ? Icon::tick : Icon::none, area.removeFromLeft(26).reduced(5),
             colour);
    if (item.subMenu != nullptr)
        drawIcon(g, Icon::next, area.removeFromRight(20).reduced(3), colours::label);
    drawTextLine(g, item.text, area, styles::small, item.isEnabled ? colour : colours::hint);
}

void EditorLookAndFeel::fillTextEditorBackground(juce::Graphics& g, int width, int height,
                                                 juce::TextEditor& editor)
{
    if (editor.isReadOnly())
        return;
    g.setColour(colours::display);
    g.fillRoundedRectangle(areaOfSize(width, height), 6);
}

void EditorLookAndFeel::drawTextEditorOutline(juce::Graphics& g, int width, int height,
                                              juce::TextEditor& editor)
{
    if (editor.isReadOnly())
        return;
    redrawRightToLeft(g, editor);
    g.setColour(editor.hasKeyboardFocus(true) ? colours::model.withAlpha(0.7f) : colours::outline);
    g.drawRoundedRectangle(areaOfSize(width, height).reduced(0.5f), 6, 1);
}

juce::Rectangle<int> EditorLookAndFeel::getTooltipBounds(const juce::String& text,
                                                         juce::Point<int> position,
                                                         juce::Rectangle<int> parentArea)
{
    const auto width = std::min(tooltipWidth, widthOf(text, styles::small) + 6);
    const auto size = Area(width, heightOfParagraph(text, width, styles::small))
                          .expanded(tooltipPadding)
                          .getSmallestIntegerContainer();
    const auto isLow = position.y > parentArea.getCentreY();
    return size.withCentre(position.translated(0, (size.getHeight() / 2 + 28) * (isLow ? -1 : 1)))
        .constrainedWithin(parentArea.reduced(4));
}

void EditorLookAndFeel::drawTooltip(juce::Graphics& g, const juce::String& text, int width,
                                    int height)
{
    g.fillAll(colours::field);
    g.setColour(colours::outline.brighter(0.15f));
    g.drawRect(areaOfSize(width, height));
    drawParagraph(g, text, areaOfSize(width, height).reduced(tooltipPadding), styles::small,
                  colours::text);
}

void EditorLookAndFeel::drawCornerResizer(juce::Graphics& g, int width, int height, bool isOver,
                                          bool)
{
    const auto corner = areaOfSize(width, height).reduced(3).getBottomRight();
    g.setColour(isOver ? colours::label : colours::outline);
    for (const auto length : {4.0f, 9.0f})
        g.drawLine({corner.translated(-length, 0), corner.translated(0, -length)}, 1.3f);
}

void prepareField(juce::TextEditor& field, const juce::String& prompt, int leftIndent)
{
    field.setFont(fontForAnyScript(styles::body));
    field.setTitle(prompt);
    field.setTextToShowWhenEmpty(prompt, colours::hint);
    field.setJustification(juce::Justification::centredLeft);
    field.setIndents(leftIndent, 0);
    field.setSelectAllWhenFocused(true);
    field.setColour(juce::TextEditor::textColourId, colours::text);
    followRightToLeftClicks(field);
}
} // namespace tailfit::ui
