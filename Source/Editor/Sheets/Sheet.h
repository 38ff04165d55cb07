#pragma once

#include "Editor/Widgets/Buttons.h"

namespace tailfit::ui
{
/** A card over the dimmed window. The escape key, its cross or a click beside it closes it. */
class Sheet : public juce::Component
{
public:
    Sheet(const juce::String& name, int width, int height);

    /** Covers its parent. */
    void open();
    void close();

    juce::Rectangle<int> cardBounds() const { return card; }

protected:
    /** The card, less its title and margins. */
    juce::Rectangle<int> body() const;

    virtual void layOutBody() = 0;
    virtual void paintBody(juce::Graphics&) {}
    virtual void opened() {}
    virtual void closed() {}

    bool keyPressed(const juce::KeyPress& key) override;

private:
    void paint(juce::Graphics& g) final;
    void resized() final;
    void visibilityChanged() final;
    void mouseDown(const juce::MouseEvent& event) override;
    std::unique_ptr<juce::AccessibilityHandler> createAccessibilityHandler() override;

    juce::Rectangle<int> card;
    Pill cross{"Close", Icon::close, Pill::Style::iconOnly, {}};
};
} // namespace tailfit::ui
