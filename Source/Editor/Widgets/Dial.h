#pragma once

#include "Editor/Widgets/Theme.h"
#include "Model/Controls.h"

#include <optional>

namespace tailfit::ui
{
/** A value to drag, scroll, type, step with the arrow keys, or reset with a double click. Every
    change comes between onDragStart and onDragEnd. The Slider underneath holds a position. */
class Dial : public juce::Slider
{
public:
    enum class Style
    {
        hero, // The large knob, with a caption in its middle.
        knob,
        bar,   // The name over the value, over a thin track.
        row,   // The name beside the value, over a thin track.
        number // No track.
    };

    Dial(const ControlInfo& infoToUse, Style styleToUse);

    float value() const { return shown; }

    /** Does not call onEdit. */
    void show(float newValue);

    /** As though the user had typed it. Text that cannot be read goes to onRefusal. */
    void enter(const juce::String& text);

    /** For the hero its middle; for the others, what stands in place of the value. */
    void setCaption(const juce::String& text);

    /** Greys it while it has no effect. It can still be moved. */
    void setDimmed(bool shouldBeDimmed);
    void setAccent(juce::Colour colour) { accent = colour; }

    std::function<void(float value)> onEdit;
    std::function<void(const juce::String& reason)> onRefusal;

    /** Reads text in the caption's unit, where that is not the value's. */
    std::function<std::optional<float>(const juce::String&)> readCaption;

    bool keyPressed(const juce::KeyPress& key) override;
    juce::String getTextFromValue(double position) override;
    double getValueFromText(const juce::String& text) override;

private:
    void paint(juce::Graphics& g) override;
    void paintKnob(juce::Graphics& g, juce::Colour ink) const;
    void paintTrack(juce::Graphics& g, juce::Colour ink) const;
    void valueChanged() override;
    void mouseDown(const juce::MouseEvent& event) override;
    void mouseDrag(const juce::MouseEvent& event) override;
    void mouseUp(const juce::MouseEvent& event) override;
    void mouseDoubleClick(const juce::MouseEvent& event) override;
    void mouseWheelMove(const juce::MouseEvent& event,
                        const juce::MouseWheelDetails& wheel) override;
    void focusGained(FocusChangeType cause) override;
    void focusLost(FocusChangeType) override;

    bool isRound() const { return style == Style::hero || style == Style::knob; }
    Area valueArea() const;
    juce::String valueText() const;
    float originPosition() const;
    std::optional<float> read(const juce::String& text) const;
    void edit(float newValue);
    void editOnce(float newValue);
    void step(float steps, bool isFine);
    void startTyping(const juce::String& firstLetters);
    void stopTyping(bool shouldApply);

    ControlInfo info;
    Style style;
    float shown, dragPosition = 0;
    Spot lastMouse;
    juce::String caption;
    juce::Colour accent = colours::model;
    bool isDimmed = false, showsFocus = false;
    std::optional<ScopedDragNotification> drag;
    std::unique_ptr<juce::TextEditor> field;
};

/** Describes a dial that is not one of the plugin's controls. The texts must outlive it. */
ControlInfo settingInfo(std::string_view name, std::string_view unit, float minimum, float maximum,
                        float initial, ControlScale scale, std::string_view help);
} // namespace tailfit::ui
