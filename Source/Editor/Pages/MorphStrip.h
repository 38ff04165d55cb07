#pragma once

#include "Editor/Session/ControlWidgets.h"
#include "Editor/Session/Library.h"

namespace tailfit::ui
{
/** The two rooms of a morph, and the control between them. It lies under the decay curves. */
class MorphStrip : public juce::Component, private Session::Watcher
{
public:
    MorphStrip(Session& owner, Library& library);

    std::function<void(Slot)> onBrowse;

private:
    void refresh() override;
    void resized() override;

    Pill first{"First room", Icon::down, Pill::Style::filled, "Chooses the room at 0 %."};
    ControlDial amount{session, Control::morph, Dial::Style::row};
    Pill second{
        "Second room", Icon::down, Pill::Style::filled,
        "Chooses the room at 100 %. A file can also be dropped on the right of the window."};
    Pill open{"Open a second room", Icon::open, Pill::Style::iconOnly,
              "Opens a measurement or a preset as the second room."};
    Pill remove{"Remove the second room", Icon::close, Pill::Style::iconOnly,
                "Removes the second room."};
};
} // namespace tailfit::ui
