#pragma once

#include "Editor/Panels/MainMenu.h"
#include "Editor/State/ControlWidgets.h"
#include "Editor/State/PresetLibrary.h"
#include "Editor/State/SceneFacts.h"

namespace tailfit::ui
{
/** The top bar, with the menu, A/B, undo and redo, preset selection, save, open, export and bypass.
 */
class HeaderBar : public juce::Component, private ViewModel::Observer
{
public:
    HeaderBar(ViewModel& owner, PresetLibrary& libraryToUse);

    std::function<void()> onBrowse, onSave;
    MainMenu menu{viewModel};

private:
    /** Names what is heard, with a dot if it differs from its preset. */
    class PresetName : public juce::Button
    {
    public:
        PresetName();
        void show(const HeardName& nameToShow, bool hasChanged);

    private:
        void paintButton(juce::Graphics& g, bool isOver, bool) override;

        HeardName heard;
        bool isChanged = false;
    };

    /** Shows "A B" with the playing side lit. It is on while that is B. */
    class SideSwitch : public juce::Button
    {
    public:
        explicit SideSwitch(ViewModel& owner);

    private:
        void paintButton(juce::Graphics& g, bool isOver, bool) override;
        void clicked(const juce::ModifierKeys& modifiers) override;
        using Button::clicked;

        ViewModel& viewModel;
    };

    /** Clicking this button opens a save dialog. Dragging from it exports a file by drag and
        drop. */
    class ExportButton : public FlatButton
    {
    public:
        explicit ExportButton(ViewModel& owner);

    private:
        void clicked() override;
        void mouseDown(const juce::MouseEvent& event) override;
        void mouseDrag(const juce::MouseEvent& event) override;
        using FlatButton::clicked;

        ViewModel& viewModel;
        FileDialog dialog{*this};
        bool wasDragged = false;
    };

    void refresh() override;
    void paint(juce::Graphics& g) override;
    void resized() override;
    void mouseEnter(const juce::MouseEvent& event) override;

    PresetLibrary& library;
    SideSwitch side{viewModel};
    FlatButton undo{"Undo", Icon::undo, FlatButton::Style::iconOnly, "Undoes the last change."};
    FlatButton redo{"Redo", Icon::redo, FlatButton::Style::iconOnly,
                    "Makes the undone change again."};
    FlatButton previous{"Previous preset", Icon::previous, FlatButton::Style::iconOnly,
                        "Loads the previous room."};
    PresetName name;
    FlatButton next{"Next preset", Icon::next, FlatButton::Style::iconOnly, "Loads the next room."};
    FlatButton save{"Save preset", Icon::save, FlatButton::Style::iconOnly,
                    "Saves the room and the controls among your own presets."};
    FlatButton open{
        "Open room", Icon::open, FlatButton::Style::quiet,
        "Fits an impulse response, matches a recording, or loads a preset. You can also drop the "
        "file anywhere on this window."};
    ExportButton exportButton{viewModel};
    ControlSwitch bypass{viewModel, Control::bypass, Icon::power, FlatButton::Style::iconOnly};
};
} // namespace tailfit::ui
