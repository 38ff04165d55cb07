#include "Editor/Session/ControlWidgets.h"

namespace tailfit::ui
{
ControlDial::ControlDial(Session& owner, Control controlToShow, Style styleToUse)
    : Dial(infoOf(controlToShow), styleToUse), Watcher(owner), control(controlToShow)
{
    joinGestures(*this, session);
    onEdit = [this](float newValue) { session.set(control, newValue); };
}

ControlSwitch::ControlSwitch(Session& owner, Control controlToShow, Icon iconToShow,
                             Style styleToUse)
    : Pill(fromUtf8(infoOf(controlToShow).name), iconToShow, styleToUse,
           fromUtf8(infoOf(controlToShow).help)),
      Watcher(owner), control(controlToShow)
{
    setToggleable(true);
    onClick = [this] { session.set(control, session.controls().isOn(control) ? 0.0f : 1.0f); };
}

void ControlSwitch::refresh()
{
    setToggleState(session.controls().isOn(control), juce::dontSendNotification);
}

void joinGestures(Dial& dial, Session& session)
{
    dial.onDragStart = [&session] { session.beginGesture(); };
    dial.onDragEnd = [&session] { session.endGesture(); };
    dial.onRefusal = [&session](const juce::String& reason)
    { session.reverb().post(Message::Kind::note, reason.toStdString()); };
}
} // namespace tailfit::ui
