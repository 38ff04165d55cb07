#pragma once

#include "Editor/Widgets/Theme.h"

namespace tailfit::ui
{
/** Applies the theme to the standard JUCE widgets: menus, text fields, lists and tooltips. */
class EditorLookAndFeel : public juce::LookAndFeel_V4
{
public:
    EditorLookAndFeel();

    /** Menus open inside this component, so that they scale with it. */
    void setMenuParent(juce::Component* parent) { menuParent = parent; }

    juce::Typeface::Ptr getTypefaceForFont(const juce::Font& font) override;
    juce::Font getLabelFont(juce::Label&) override;
    void drawLabel(juce::Graphics& g, juce::Label& label) override;
    juce::Font getTextButtonFont(juce::TextButton&, int) override;

    void drawComboBox(juce::Graphics& g, int width, int height, bool, int, int, int, int,
                      juce::ComboBox& box) override;
    void positionComboBoxText(juce::ComboBox& box, juce::Label& label) override;
    juce::PopupMenu::Options getOptionsForComboBoxPopupMenu(juce::ComboBox& box,
                                                            juce::Label&) override;

    juce::Font getPopupMenuFont() override;
    juce::Component* getParentComponentForMenuOptions(const juce::PopupMenu::Options&) override;
    void drawPopupMenuBackground(juce::Graphics& g, int width, int height) override;
    void drawPopupMenuItemWithOptions(juce::Graphics& g, const juce::Rectangle<int>& bounds,
                                      bool isHighlighted, const juce::PopupMenu::Item& item,
                                      const juce::PopupMenu::Options&) override;
    void drawResizableFrame(juce::Graphics&, int, int, const juce::BorderSize<int>&) override {}
    int getPopupMenuBorderSize() override { return 6; }

    void fillTextEditorBackground(juce::Graphics& g, int width, int height,
                                  juce::TextEditor& editor) override;
    void drawTextEditorOutline(juce::Graphics& g, int width, int height,
                               juce::TextEditor& editor) override;

    juce::Rectangle<int> getTooltipBounds(const juce::String& text, juce::Point<int> position,
                                          juce::Rectangle<int> parentArea) override;
    void drawTooltip(juce::Graphics& g, const juce::String& text, int width, int height) override;
    void drawCornerResizer(juce::Graphics& g, int width, int height, bool isOver, bool) override;

private:
    juce::SharedResourcePointer<Typefaces> typefaces;
    juce::Component::SafePointer<juce::Component> menuParent;
};

/** Configures a single-line text field. The prompt is also its accessible name. */
void prepareField(juce::TextEditor& field, const juce::String& prompt, int leftIndent = 10);
} // namespace tailfit::ui
