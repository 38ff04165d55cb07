#pragma once

#include "Editor/Dialogs/FitDialog.h"
#include "Editor/Dialogs/MessageDialog.h"
#include "Editor/Dialogs/PresetBrowser.h"
#include "Editor/Dialogs/SaveDialog.h"
#include "Editor/Panels/ControlPanel.h"
#include "Editor/Panels/HeaderBar.h"
#include "Editor/Panels/NotificationPanel.h"
#include "Editor/Panels/PagePanel.h"
#include "Editor/Panels/StatusBar.h"
#include "Editor/Widgets/Availability.h"
#include "Editor/Widgets/EditorLookAndFeel.h"

namespace tailfit::ui
{
/** The window's content, laid out in canvas units. It owns and connects the panels and dialogs, and
    handles dropped files and keyboard shortcuts. */
class MainComponent : public DialogHost, public juce::FileDragAndDropTarget, private juce::Timer
{
public:
    explicit MainComponent(ViewModel& sessionToShow);
    ~MainComponent() override;

    void open(const juce::StringArray& paths) { library.open(paths); }
    void openSaveDialog() { saveDialog.open(); }

    bool isInterestedInFileDrag(const juce::StringArray& paths) override;
    void fileDragMove(const juce::StringArray&, int x, int) override;
    void fileDragExit(const juce::StringArray&) override;
    void filesDropped(const juce::StringArray& paths, int x, int) override;
    bool keyPressed(const juce::KeyPress& key) override;

private:
    void resized() override;
    void paintOverChildren(juce::Graphics& g) override;
    void mouseDown(const juce::MouseEvent& event) override;
    void timerCallback() override;

    bool hasOpenDialog() const;
    void takeKeysFromHost();

    /** Returns the slot that a file dropped at x loads into. On the morph page, the right half of
        the window loads the second room. */
    Slot slotAt(int x) const;

    ViewModel& viewModel;
    EditorLookAndFeel editorLookAndFeel;
    PresetLibrary library{viewModel, *this};
    std::optional<Slot> dropTarget;
    std::chrono::steady_clock::time_point lastClickTime;

    HeaderBar header{viewModel, library};
    PagePanel pagePanel{viewModel, library};
    ControlPanel controlPanel{viewModel};
    PresetBrowser browser{viewModel, library};
    SaveDialog saveDialog{viewModel, library};
    FitDialog fitDialog{viewModel};
    MessageDialog messageDialog;
    StatusBar statusBar{viewModel};
    NotificationPanel notification{viewModel};

    static constexpr int tooltipDelayMs = 900;
    Tooltips tooltips{this, tooltipDelayMs};
};
} // namespace tailfit::ui
