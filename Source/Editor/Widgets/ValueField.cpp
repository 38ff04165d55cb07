#include "Editor/Widgets/ValueField.h"

#include "Editor/Widgets/EditorLookAndFeel.h"

namespace tailfit::ui
{
namespace
{
/** The field asks for the focus this often and this many times. */
constexpr int focusRequestMs = 50, maxFocusRequests = 10;
} // namespace

ValueField::ValueField(const juce::String& name)
{
    prepareField(*this, name, 2);
    setJustification(juce::Justification::centred);
    setSelectAllWhenFocused(false);
    setPopupMenuEnabled(false);
    onReturnKey = onFocusLost = [this] { close(true); };
    onEscapeKey = [this] { close(false); };
}

ValueField::~ValueField()
{
    juce::Desktop::getInstance().removeGlobalMouseListener(&watcher);
}

void ValueField::open(const juce::String& value, const juce::String& firstLetters)
{
    openingText = value;
    wasClicked = false;
    focusRequestsLeft = maxFocusRequests;
    setText(value, false);
    setVisible(true);
    juce::Desktop::getInstance().addGlobalMouseListener(&watcher);
    startTimer(focusRequestMs);
    timerCallback();
    selectAll();
    if (firstLetters.isNotEmpty())
        insertTextAtCaret(firstLetters);
}

void ValueField::close(bool shouldApply)
{
    if (!isVisible())
        return;
    stopTimer();
    juce::Desktop::getInstance().removeGlobalMouseListener(&watcher);
    setVisible(false);
    if (shouldApply && getText() != openingText)
        onEntered(getText());
}

void ValueField::timerCallback()
{
    if (!hasKeyboardFocus(false) && focusRequestsLeft-- <= 0)
        return close(true);
    if (isShowing())
        grabKeyboardFocus();
    if (hasKeyboardFocus(false))
        focusRequestsLeft = 0;
}

void ValueField::mouseDown(const juce::MouseEvent& event)
{
    if (std::exchange(wasClicked, true) || event.getNumberOfClicks() != 2)
        return TextEditor::mouseDown(event);
    close(false);
    onDoubleClick();
}

void ValueField::ClickWatcher::mouseDown(const juce::MouseEvent& event)
{
    if (event.eventComponent != &field && !field.isParentOf(event.eventComponent))
        field.close(true);
}
} // namespace tailfit::ui
