#include "Editor/State/ControlWidgets.h"

#include "Editor/State/SceneFacts.h"
#include "Editor/Widgets/Availability.h"

namespace tailfit::ui
{
ControlDial::ControlDial(ViewModel& owner, Control controlToShow, Style styleToUse)
    : Dial(infoOf(controlToShow), styleToUse), Observer(owner), control(controlToShow)
{
    connectGestures(*this, viewModel);
    onEdit = [this](float newValue) { viewModel.set(control, newValue); };
}

void ControlDial::refresh()
{
    show(viewModel.controls()[control]);
    dimBecause(whyIneffective(control, viewModel.status(), viewModel.controls()));
}

ControlSwitch::ControlSwitch(ViewModel& owner, Control controlToShow, Icon iconToShow,
                             Style styleToUse)
    : FlatButton(fromUtf8(infoOf(controlToShow).name), iconToShow, styleToUse,
                 fromUtf8(infoOf(controlToShow).help)),
      Observer(owner), control(controlToShow)
{
    setToggleable(true);
    onClick = [this] { viewModel.set(control, viewModel.controls().isOn(control) ? 0.0f : 1.0f); };
}

void ControlSwitch::refresh()
{
    setToggleState(viewModel.controls().isOn(control), juce::dontSendNotification);
    const auto reason = whyIneffective(control, viewModel.status(), viewModel.controls());
    setReason(*this, reason);
    setAlpha(reason.isEmpty() ? 1.0f : 0.5f);
}

ControlChoice::ControlChoice(ViewModel& owner, Control controlToShow,
                             const juce::StringArray& labels)
    : DropDown(fromUtf8(infoOf(controlToShow).name), labels, fromUtf8(infoOf(controlToShow).help)),
      Observer(owner), control(controlToShow)
{
    onChange = [this] { viewModel.set(control, static_cast<float>(getSelectedItemIndex())); };
}

void ControlChoice::refresh()
{
    // A choice that the user has just made reaches onChange by a message, and must not be undone.
    if (assignIfChanged(shownIndex, static_cast<int>(viewModel.controls()[control])))
        select(shownIndex);
    const auto reason = whyIneffective(control, viewModel.status(), viewModel.controls());
    setReason(*this, reason);
    setAlpha(reason.isEmpty() ? 1.0f : 0.5f);
}

void connectGestures(Dial& dial, ViewModel& viewModel)
{
    dial.onDragStart = [&viewModel] { viewModel.beginGesture(); };
    dial.onDragEnd = [&viewModel] { viewModel.endGesture(); };
    dial.onInvalidText = [&viewModel](const juce::String& reason)
    { viewModel.session().post(Message::Kind::note, reason.toStdString()); };
}
} // namespace tailfit::ui
