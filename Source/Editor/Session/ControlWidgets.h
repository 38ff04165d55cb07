#pragma once

#include "Editor/Session/Session.h"
#include "Editor/Widgets/Buttons.h"
#include "Editor/Widgets/Dial.h"

namespace tailfit::ui
{
// Widgets that show and change one control. Name, range and help come from the control table.

class ControlDial : public Dial, private Session::Watcher
{
public:
    ControlDial(Session& owner, Control controlToShow, Style styleToUse);

private:
    void refresh() override { show(session.controls()[control]); }

    Control control;
};

class ControlSwitch : public Pill, private Session::Watcher
{
public:
    ControlSwitch(Session& owner, Control controlToShow, Icon iconToShow, Style styleToUse);

private:
    void refresh() override;

    Control control;
};

/** Makes each drag of the dial one gesture, and shows why typed text is refused. */
void joinGestures(Dial& dial, Session& session);
} // namespace tailfit::ui
