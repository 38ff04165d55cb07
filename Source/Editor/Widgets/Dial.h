#pragma once

#include "Editor/Widgets/ValueField.h"
#include "Model/Controls.h"

#include <optional>

namespace tailfit::ui
{
/** A control that can be dragged, scrolled, typed into, stepped with the arrow keys, or reset by a
    double click. Every edit happens between onDragStart and onDragEnd. The base Slider holds the
    normalised position, from 0 to 1, while value() is in the control's own unit. */
class Dial : public juce::Slider
{
public:
    enum class Style
    {
        largeKnob, // A large knob with its value in its centre.
        knob,
        bar,   // A horizontal slider with the name above the value.
        row,   // A horizontal slider with the name beside the value.
        number // Only the name and the value.
    };

    Dial(const ControlInfo& infoToUse, Style styleToUse);

    float value() const { return shown; }

    /** Displays a value without calling onEdit. */
    void show(float newValue);

    /** Applies text as if the user had typed it. Text that is invalid or out of range is reported
       to onInvalidText. */
    void enter(const juce::String& text);

    /** Shows a text in place of the value, unless it is empty. */
    void setCaption(const juce::String& text);

    /** The large knob shows this under its value. */
    void setRemark(const juce::String& text);

    /** A knob lights its track from the minimum to this value, as a meter. */
    void showMeter(float meteredValue);

    /** Greys the dial out if there is a reason why it has no effect at present. It can still be
        edited. */
    void dimBecause(const juce::String& reason);
    void setAccent(juce::Colour colour) { accent = colour; }

    std::function<void(float value)> onEdit;
    std::function<void(const juce::String& reason)> onInvalidText;

    /** These optional functions show and read the value in another unit. Where they return nothing,
        the control's own unit is used. */
    std::function<juce::String(float value)> formatValue;
    std::function<std::optional<float>(const juce::String&)> parseValue;

    /** Returns the help, followed by the range in the unit that is shown. */
    juce::String getTooltip() override;
    bool keyPressed(const juce::KeyPress& key) override;
    juce::String getTextFromValue(double position) override;
    double getValueFromText(const juce::String& text) override;

protected:
    juce::String valueText() const;

private:
    void paint(juce::Graphics& g) override;
    void paintKnob(juce::Graphics& g, juce::Colour colour) const;
    void paintTrack(juce::Graphics& g, juce::Colour colour) const;
    void valueChanged() override;
    void mouseDown(const juce::MouseEvent& event) override;
    void mouseDrag(const juce::MouseEvent& event) override;
    void mouseUp(const juce::MouseEvent& event) override;
    void mouseDoubleClick(const juce::MouseEvent& event) override;
    void mouseWheelMove(const juce::MouseEvent& event,
                        const juce::MouseWheelDetails& wheel) override;
    void focusGained(FocusChangeType cause) override;
    void focusLost(FocusChangeType) override;

    bool isRound() const { return style == Style::largeKnob || style == Style::knob; }
    Area valueArea() const;
    juce::String shownName() const { return getName().isEmpty() ? getTitle() : getName(); }

    /** Returns a value as it can be typed. */
    juce::String textOf(float anyValue) const;
    juce::String rangeText() const;

    /** Returns the normalised position from which the track is highlighted. */
    float originPosition() const;

    std::optional<float> parse(const juce::String& text) const;
    void edit(float newValue);

    /** Works like edit(), but wraps the edit in its own gesture unless a drag is in progress. */
    void editOnce(float newValue);
    void step(float steps, bool isFine);
    void startTyping(const juce::String& firstLetters);

    ControlInfo info;
    Style style;
    float shown, dragPosition = 0, meterPosition = 0;
    PointF lastMouse;
    juce::String caption, remark;
    juce::Colour accent = colours::model;
    bool isDimmed = false, showsFocus = false;
    std::optional<ScopedDragNotification> drag;
    std::unique_ptr<ValueField> field;
};

/** Describes a dial that is not one of the plugin's controls. The strings must outlive the
    result. */
ControlInfo settingInfo(std::string_view name, std::string_view unit, float minimum, float maximum,
                        float initial, ControlScale scale, std::string_view help);
} // namespace tailfit::ui
