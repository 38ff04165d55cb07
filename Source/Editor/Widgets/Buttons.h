#pragma once

#include "Editor/Widgets/Icons.h"

namespace tailfit::ui
{
/** A button with a word, an icon or both. It lights up while its toggle state is on. */
class Pill : public juce::Button
{
public:
    enum class Style
    {
        quiet,
        filled,
        primary,
        iconOnly // The name is for screen readers.
    };

    Pill(const juce::String& name, Icon iconToShow, Style styleToUse, const juce::String& help);

    void setIcon(Icon iconToShow);
    void setAccent(juce::Colour colour);

private:
    void paintButton(juce::Graphics& g, bool isOver, bool isDown) override;

    Icon icon;
    Style style;
    juce::Colour accent = colours::model;
};

/** A row of choices, one of which is lit. */
class Segments : public juce::Component
{
public:
    explicit Segments(const juce::String& name);

    Pill& add(const juce::String& choice, const juce::String& help);

    /** Does not call onChoice. */
    void select(int index);
    int selected() const;
    int idealWidth() const;

    std::function<void(int index)> onChoice;

private:
    void paint(juce::Graphics& g) override;
    void resized() override;

    juce::OwnedArray<Pill> pills;
};

/** A drop-down list whose item ids are the choices' indices plus one. */
class Chooser : public juce::ComboBox
{
public:
    Chooser(const juce::String& name, const juce::StringArray& choices, const juce::String& help);

    /** Does not call onChange. */
    void select(int index) { setSelectedItemIndex(index, juce::dontSendNotification); }
};

/** Adds each child, and so sets the order in which the tab key visits them. */
void addChildren(juce::Component& parent, std::initializer_list<juce::Component*> children);

/** Writes a widget's accessible name in the space to its left, or above it. */
void drawNameBeside(juce::Graphics& g, const juce::Component& widget, float width);
void drawNameAbove(juce::Graphics& g, const juce::Component& widget);
} // namespace tailfit::ui
