#pragma once

#include "Editor/Session/ControlWidgets.h"
#include "Editor/Session/Library.h"

namespace tailfit::ui
{
/** The top bar: undo, the preset's name and neighbours, and the ways in and out. */
class Header : public juce::Component, private Session::Watcher
{
public:
    Header(Session& owner, Library& library);

    std::function<void()> onBrowse, onSave;

private:
    class PresetName : public juce::Button
    {
    public:
        PresetName();
        void show(const RoomInfo& info);

    private:
        void paintButton(juce::Graphics& g, bool isOver, bool) override;

        juce::String category;
    };

    /** A click opens a dialog, and a drag carries the file out of the window. */
    class ExportButton : public Pill
    {
    public:
        explicit ExportButton(Session& owner);

    private:
        void clicked() override;
        void mouseDown(const juce::MouseEvent& event) override;
        void mouseDrag(const juce::MouseEvent& event) override;
        using Pill::clicked;

        Session& session;
        FileDialog dialog;
        bool wasDragged = false;
    };

    void refresh() override;
    void paint(juce::Graphics& g) override;
    void resized() override;

    Pill undo{"Undo", Icon::undo, Pill::Style::iconOnly, "Undoes the last change."};
    Pill redo{"Redo", Icon::redo, Pill::Style::iconOnly, "Makes the undone change again."};
    Pill previous{"Previous preset", Icon::previous, Pill::Style::iconOnly,
                  "Loads the previous preset."};
    PresetName name;
    Pill next{"Next preset", Icon::next, Pill::Style::iconOnly, "Loads the next preset."};
    Pill save{"Save preset", Icon::save, Pill::Style::iconOnly,
              "Saves the room and the controls among your own presets."};
    Pill open{"Open room", Icon::open, Pill::Style::quiet,
              "Fits a measured impulse response, or loads a preset. You can also drop the file "
              "anywhere on this window."};
    ExportButton exportButton{session};
    ControlSwitch bypass{session, Control::bypass, Icon::power, Pill::Style::iconOnly};
};
} // namespace tailfit::ui
