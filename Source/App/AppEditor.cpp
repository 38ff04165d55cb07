#include "App/AppEditor.h"

namespace tailfit::app
{
AppEditor::AppEditor(Processor& processorToShow, AudioRouter& router,
                     juce::AudioDeviceManager& devices)
    : Editor(processorToShow, AuditionBar::height), bar(viewModel(), router),
      measureDialog(viewModel(), router), deviceDialog(devices)
{
    ui::addChildren(mainComponent(), {&bar});
    mainComponent().addChildComponent(measureDialog);
    mainComponent().addChildComponent(deviceDialog);
    mainComponent().sendLookAndFeelChange();
    bar.setBounds(0, ui::canvasHeight, ui::canvasWidth, AuditionBar::height);

    bar.onMeasure = [this]
    {
        bar.stop();
        measureDialog.open();
    };
    bar.onAudioSettings = [this] { deviceDialog.open(); };
    measureDialog.onSavePreset = [this] { mainComponent().openSaveDialog(); };
}
} // namespace tailfit::app
