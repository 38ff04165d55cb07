#pragma once

#include "Editor/State/ViewModel.h"
#include "Editor/Widgets/Buttons.h"
#include "Editor/Widgets/Dial.h"

namespace tailfit::ui
{
// Each of these widgets is bound to one control, and takes its name, range and help text from the
// control table. It dims, and says why, while the control has no effect.

class ControlDial : public Dial, private ViewModel::Observer
{
public:
    ControlDial(ViewModel& owner, Control controlToShow, Style styleToUse);

private:
    void refresh() override;

    Control control;
};

class ControlSwitch : public FlatButton, private ViewModel::Observer
{
public:
    ControlSwitch(ViewModel& owner, Control controlToShow, Icon iconToShow, Style styleToUse);

private:
    void refresh() override;

    Control control;
};

class ControlChoice : public DropDown, private ViewModel::Observer
{
public:
    /** There is one label for each of the control's choices. */
    ControlChoice(ViewModel& owner, Control controlToShow, const juce::StringArray& labels);

private:
    void refresh() override;

    Control control;
    int shownIndex = 0;
};

/** Makes each drag of the dial one undo step and one host automation gesture, and posts a message
    when typed text is rejected or out of range. */
void connectGestures(Dial& dial, ViewModel& viewModel);
} // namespace tailfit::ui
