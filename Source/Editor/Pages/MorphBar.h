#pragma once

#include "Editor/State/ControlWidgets.h"
#include "Editor/State/PresetLibrary.h"

namespace tailfit::ui
{
/** The bar under the decay plot that selects the two rooms of a morph and sets the amount. */
class MorphBar : public juce::Component, private ViewModel::Observer
{
public:
    MorphBar(ViewModel& owner, PresetLibrary& library);

    std::function<void(Slot)> onBrowse;

private:
    void refresh() override;
    void resized() override;

    FlatButton first{"First room", Icon::down, FlatButton::Style::filled,
                     "Chooses the room at 0 %."};
    ControlDial amount{viewModel, Control::morph, Dial::Style::row};
    FlatButton second{
        "Second room", Icon::down, FlatButton::Style::filled,
        "Chooses the room at 100 %. A file can also be dropped on the right of the window."};
    FlatButton open{"Open a second room", Icon::open, FlatButton::Style::iconOnly,
                    "Opens a measurement or a preset as the second room."};
    FlatButton remove{"Remove the second room", Icon::close, FlatButton::Style::iconOnly,
                      "Removes the second room."};
};
} // namespace tailfit::ui
