#pragma once

// The Editor layer is the plugin's window. A host gets one from createEditor(). Widgets read and
// change the processor through the window's ViewModel:
//
//     ui::Editor editor(processor);                     // Any SessionProcessor.
//     editor.mainComponent().open({pathOfMeasurement}); // Fits the room in the background.
//     editor.viewModel().set(Control::decay, 1.5f);       // Notifies the host, and can be undone.
//     editor.viewModel().undo();
//
// ViewModel/ holds the state, undo and background work, and Plots/ computes the plotted data.
// Widgets/ holds the generic components from which Pages/, Panels/ and Dialogs/ are built.

#include "Editor/MainComponent.h"

namespace tailfit::ui
{
/** The plugin's window. It lays out the MainComponent at a fixed size and scales it to fit. */
class Editor : public juce::AudioProcessorEditor
{
public:
    static constexpr int smallestWidth = canvasWidth * 3 / 4, largestWidth = 2 * canvasWidth;

    /** extraHeight, in canvas units, adds space at the bottom for a subclass's own components. */
    explicit Editor(SessionProcessor& processorToShow, int extraHeight = 0);
    ~Editor() override;

    ViewModel& viewModel() { return state; }
    MainComponent& mainComponent() { return content; }

    /** Resizes the window, keeping its aspect ratio. */
    void setWidth(int width);

private:
    void paint(juce::Graphics& g) override { g.fillAll(colours::display); }
    void resized() override;

    int heightAt(int width) const;

    ViewModel state;
    MainComponent content{state};
};
} // namespace tailfit::ui
