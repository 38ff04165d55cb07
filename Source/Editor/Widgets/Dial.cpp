#include "Editor/Widgets/Dial.h"

#include "Editor/Widgets/Availability.h"

namespace tailfit::ui
{
namespace
{
// The fine sensitivities apply while shift is held.

/** The drag, in canvas units, that covers a dial's whole range, or one unit of a number. */
constexpr float fullDragLength = 220, dragLengthPerUnit = 4;
constexpr float fineDragFactor = 0.12f;

/** The fraction of the range that one press of an arrow key covers. */
constexpr float coarseKeyStep = 0.02f, fineKeyStep = 0.002f;
constexpr float stepsPerWheelUnit = 5;
constexpr float typedRoundingShare = 0.01f;
} // namespace

Dial::Dial(const ControlInfo& infoToUse, Style styleToUse)
    : juce::Slider(RotaryVerticalDrag, NoTextBox), info(infoToUse), style(styleToUse),
      shown(infoToUse.initial)
{
    setRange(0, 1);
    setValue(info.toPosition(shown), juce::dontSendNotification);
    setTitle(fromUtf8(info.name));
    setTooltip(fromUtf8(info.help));
    setWantsKeyboardFocus(true);
}

void Dial::show(float newValue)
{
    if (std::exchange(shown, newValue) == newValue)
        return;
    setValue(info.toPosition(shown), juce::dontSendNotification);
    repaint();
}

void Dial::setCaption(const juce::String& text)
{
    if (std::exchange(caption, text) != text)
        repaint();
}

void Dial::setRemark(const juce::String& text)
{
    if (std::exchange(remark, text) != text)
        repaint();
}

void Dial::showMeter(float meteredValue)
{
    const auto position = info.toPosition(meteredValue);
    if (std::exchange(meterPosition, position) != position)
        repaint();
}

void Dial::dimBecause(const juce::String& reason)
{
    setReason(*this, reason);
    if (std::exchange(isDimmed, reason.isNotEmpty()) != reason.isNotEmpty())
        repaint();
}

void Dial::edit(float newValue)
{
    newValue = std::clamp(newValue, info.minimum, info.maximum);
    if (info.scale == ControlScale::whole)
        newValue = std::round(newValue);
    if (newValue == shown)
        return;
    show(newValue);
    if (onEdit)
        onEdit(newValue);
}

void Dial::editOnce(float newValue)
{
    std::optional<ScopedDragNotification> gesture;
    if (!drag)
        gesture.emplace(*this);
    edit(newValue);
}

void Dial::valueChanged() // Only a screen reader changes the Slider's value directly.
{
    edit(info.fromPosition(static_cast<float>(getValue())));
}

std::optional<float> Dial::parse(const juce::String& text) const
{
    const auto own = parseValue ? parseValue(text) : std::nullopt;
    return own ? own : info.fromTypedText(text.replace(fromUtf8("−"), "-").toStdString(), shown);
}

void Dial::enter(const juce::String& text)
{
    const auto typed = parse(text);
    if (typed)
        editOnce(*typed);
    if (!onInvalidText || text.trim().isEmpty())
        return;

    // An end of the range may be typed as it is shown, which is rounded.
    const auto range = getTitle() + " goes from " + rangeText();
    const auto held = std::clamp(typed.value_or(0), info.minimum, info.maximum);
    if (!typed)
        onInvalidText(range + ", so it cannot be \"" + text.substring(0, 40) + "\".");
    else if (std::abs(*typed - held) > typedRoundingShare * std::abs(held))
        onInvalidText(range + ", so it was set to " + typeset(textOf(held)) + ".");
}

juce::String Dial::getTextFromValue(double position)
{
    return textOf(info.fromPosition(static_cast<float>(position)));
}

juce::String Dial::textOf(float anyValue) const
{
    const auto own = formatValue ? formatValue(anyValue) : "";
    return own.isNotEmpty() ? own : fromUtf8(info.toText(anyValue));
}

juce::String Dial::rangeText() const
{
    return typeset(textOf(info.minimum)) + " to " + typeset(textOf(info.maximum));
}

juce::String Dial::getTooltip()
{
    return Slider::getTooltip() + " Range: " + rangeText() + ".";
}

double Dial::getValueFromText(const juce::String& text)
{
    return info.toPosition(parse(text).value_or(shown));
}

void Dial::step(float steps, bool isFine)
{
    editOnce(info.step() > 0 ? shown + std::copysign(info.step(), steps)
                             : info.fromPosition(info.toPosition(shown) +
                                                 steps * (isFine ? fineKeyStep : coarseKeyStep)));
}

void Dial::mouseDown(const juce::MouseEvent& event)
{
    lastMouse = event.position;
    dragPosition = info.toPosition(shown);
}

void Dial::mouseDrag(const juce::MouseEvent& event)
{
    if (!isEnabled() || !event.mods.isLeftButtonDown() || !event.mouseWasDraggedSinceMouseDown())
        return;
    if (!drag)
        drag.emplace(*this);

    const auto moved = event.position - std::exchange(lastMouse, event.position);
    const auto length = style == Style::number
                            ? dragLengthPerUnit * (info.maximum - info.minimum)
                            : std::max(fullDragLength, static_cast<float>(getWidth()));
    const auto speed = event.mods.isShiftDown() ? fineDragFactor : 1.0f;
    dragPosition = std::clamp(dragPosition + speed * (moved.x - moved.y) / length, 0.0f, 1.0f);
    edit(info.fromPosition(dragPosition));
}

void Dial::mouseUp(const juce::MouseEvent& event)
{
    drag.reset();
    if (isEnabled() && !event.mouseWasDraggedSinceMouseDown() && event.getNumberOfClicks() == 1 &&
        (event.mods.isPopupMenu() || valueArea().contains(event.position)))
        startTyping({});
}

void Dial::mouseDoubleClick(const juce::MouseEvent&)
{
    if (isEnabled())
        editOnce(info.initial);
}

void Dial::mouseWheelMove(const juce::MouseEvent& event, const juce::MouseWheelDetails& wheel)
{
    if (isEnabled() && wheel.deltaY != 0)
        step(wheel.deltaY * (wheel.isReversed ? -stepsPerWheelUnit : stepsPerWheelUnit),
             event.mods.isShiftDown());
}

bool Dial::keyPressed(const juce::KeyPress& key)
{
    using Key = juce::KeyPress;
    const auto code = key.getKeyCode();
    const auto letter = juce::String::charToString(key.getTextCharacter());
    if (code == Key::upKey || code == Key::rightKey)
        step(1, key.getModifiers().isShiftDown());
    else if (code == Key::downKey || code == Key::leftKey)
        step(-1, key.getModifiers().isShiftDown());
    else if (code == Key::deleteKey || code == Key::backspaceKey)
        editOnce(info.initial);
    else if (code == Key::returnKey)
        startTyping({});
    else if (letter.containsAnyOf("0123456789-.") && !key.getModifiers().isCommandDown())
        startTyping(letter);
    else
        return false;
    return true;
}

void Dial::focusGained(FocusChangeType cause)
{
    showsFocus = cause == focusChangedByTabKey;
    repaint();
}

void Dial::focusLost(FocusChangeType)
{
    showsFocus = false;
    repaint();
}

void Dial::startTyping(const juce::String& firstLetters)
{
    if (field == nullptr)
    {
        field = std::make_unique<ValueField>(getTitle());
        field->onEntered = [this](const juce::String& text) { enter(text); };
        field->onDoubleClick = [this] { editOnce(info.initial); };
        addChildComponent(*field);
    }
    const auto height = style == Style::largeKnob ? 28.0f : 22.0f;
    const auto area = valueArea().withSizeKeepingCentre(80, height).toNearestInt();
    field->setBounds(area.constrainedWithin(getLocalBounds()));
    field->open(textOf(shown), firstLetters);
}

ControlInfo settingInfo(std::string_view name, std::string_view unit, float minimum, float maximum,
                        float initial, ControlScale scale, std::string_view help)
{
    return {{}, name, unit, minimum, maximum, initial, scale, ControlStage::live, help};
}
} // namespace tailfit::ui
