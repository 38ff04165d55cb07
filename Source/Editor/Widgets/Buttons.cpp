#include "Editor/Widgets/Buttons.h"

namespace tailfit::ui
{
namespace
{
constexpr int segmentInset = 2, segmentPadding = 26;

int idealWidthOfSegment(const Pill& pill)
{
    return juce::roundToInt(widthOf(pill.getButtonText(), styles::small)) + segmentPadding;
}
} // namespace

Pill::Pill(const juce::String& name, Icon iconToShow, Style styleToUse, const juce::String& help)
    : juce::Button(name), icon(iconToShow), style(styleToUse)
{
    setTooltip(help);
    setMouseClickGrabsKeyboardFocus(false);
    setMouseCursor(juce::MouseCursor::PointingHandCursor);
}

void Pill::setIcon(Icon iconToShow)
{
    if (std::exchange(icon, iconToShow) != iconToShow)
        repaint();
}

void Pill::setAccent(juce::Colour colour)
{
    if (std::exchange(accent, colour) != colour)
        repaint();
}

void Pill::paintButton(juce::Graphics& g, bool isOver, bool isDown)
{
    const auto area = getLocalBounds().toFloat();
    const auto isPrimary = style == Style::primary && isEnabled();
    const auto hasGround = style == Style::filled || style == Style::primary;
    auto ground = hasGround ? colours::field : colours::text.withAlpha(0.0f);
    auto ink = isOver || hasGround ? colours::text : colours::label;
    if (isPrimary || getToggleState())
    {
        ground = accent.withAlpha(isPrimary ? 1.0f : 0.16f);
        ink = isPrimary ? colours::display : accent;
    }
    if (isOver)
        ground = ground.overlaidWith(colours::text.withAlpha(isDown ? 0.13f : 0.07f));

    const auto alpha = isEnabled() ? 1.0f : 0.35f;
    g.setColour(ground.withMultipliedAlpha(alpha));
    g.fillRoundedRectangle(area, 6);
    ink = ink.withMultipliedAlpha(alpha);

    const auto words = style == Style::iconOnly ? juce::String() : getButtonText();
    const auto textStyle = TextStyle{styles::small.height, isPrimary};
    const auto iconSize = icon == Icon::none ? 0 : std::min(16.0f, area.getHeight() - 6);
    const auto gap = icon == Icon::none || words.isEmpty() ? 0.0f : 6.0f;
    const auto width = std::min(iconSize + gap + widthOf(words, textStyle), area.getWidth() - 6);
    auto content = area.withSizeKeepingCentre(width, area.getHeight());
    drawIcon(g, icon, content.removeFromLeft(iconSize), ink);
    drawLine(g, words, content.withTrimmedLeft(gap).withTrimmedRight(-2), textStyle, ink);
    if (hasKeyboardFocus(false))
        drawFocusRing(g, area);
}

Segments::Segments(const juce::String& name)
{
    setTitle(name);
}

Pill& Segments::add(const juce::String& choice, const juce::String& help)
{
    auto& pill = *pills.add(std::make_unique<Pill>(choice, Icon::none, Pill::Style::quiet, help));
    pill.setToggleable(true);
    pill.onClick = [this, index = pills.size() - 1]
    {
        select(index);
        if (onChoice)
            onChoice(index);
    };
    addAndMakeVisible(pill);
    return pill;
}

void Segments::select(int index)
{
    for (int i = 0; i < pills.size(); ++i)
        pills[i]->setToggleState(i == index, juce::dontSendNotification);
}

int Segments::selected() const
{
    for (int i = 0; i < pills.size(); ++i)
        if (pills[i]->getToggleState())
            return i;
    return -1;
}

int Segments::idealWidth() const
{
    auto width = 2 * segmentInset;
    for (const auto* pill : pills)
        width += idealWidthOfSegment(*pill);
    return width;
}

void Segments::paint(juce::Graphics& g)
{
    g.setColour(colours::display.withAlpha(0.7f));
    g.fillRoundedRectangle(getLocalBounds().toFloat(), 8);
    g.setColour(colours::outline.withAlpha(0.6f));
    g.drawRoundedRectangle(getLocalBounds().toFloat().reduced(0.5f), 8, 1);
}

void Segments::resized()
{
    auto row = getLocalBounds().reduced(segmentInset);
    const auto spare = (getWidth() - idealWidth()) / std::max(pills.size(), 1);
    for (auto* pill : pills)
        pill->setBounds(
            pill == pills.getLast() ? row : row.removeFromLeft(idealWidthOfSegment(*pill) + spare));
}

Chooser::Chooser(const juce::String& name, const juce::StringArray& choices,
                 const juce::String& help)
{
    setTitle(name);
    setTooltip(help);
    setMouseClickGrabsKeyboardFocus(false);
    addItemList(choices, 1);
    select(0);
}

void addChildren(juce::Component& parent, std::initializer_list<juce::Component*> children)
{
    for (auto* child : children)
    {
        parent.addAndMakeVisible(child);
        child->setExplicitFocusOrder(parent.getNumChildComponents());
    }
}

void drawNameBeside(juce::Graphics& g, const juce::Component& widget, float width)
{
    const auto area = widget.getBounds().toFloat();
    drawLine(g, widget.getTitle(), area.withX(area.getX() - width).withWidth(width), styles::small,
             colours::label.withAlpha(widget.isEnabled() ? 1.0f : 0.4f));
}

void drawNameAbove(juce::Graphics& g, const juce::Component& widget)
{
    const auto area = widget.getBounds().toFloat();
    drawLine(g, widget.getTitle(), area.withY(area.getY() - 22).withHeight(18), styles::small,
             colours::label);
}
} // namespace tailfit::ui
