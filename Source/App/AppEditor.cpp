#include "App/AppEditor.h"

#include <juce_audio_utils/juce_audio_utils.h>

namespace tailfit::app
{
AppEditor::DeviceDialog::DeviceDialog(juce::AudioDeviceManager& devicesToShow)
    : Dialog("Audio settings", 640, 480), devices(devicesToShow)
{
    scroller.setScrollBarsShown(true, false);
    addAndMakeVisible(scroller);
}

void AppEditor::DeviceDialog::opened()
{
    if (scroller.getViewedComponent() != nullptr)
        return;

    // The selector is created on first use, because it scans the audio devices.
    constexpr int maxInputs = 16;
    auto selector = std::make_unique<juce::AudioDeviceSelectorComponent>(
        devices, 0, maxInputs, 1, 2, false, false, false, false);
    selector->setItemHeight(30);
    selector->setSize(scroller.getWidth() - 12, scroller.getHeight());
    scroller.setViewedComponent(selector.release());
}

void AppEditor::DeviceDialog::paintBody(juce::Graphics& g)
{
    ui::drawTextLine(
        g, "If your device is missing, connect it or start its server, and start Tailfit again.",
        body().removeFromBottom(18).toFloat(), ui::styles::small, ui::colours::hint);
}

AppEditor::AppEditor(Processor& processorToShow, AudioRouter& router,
                     juce::AudioDeviceManager& devices)
    : Editor(processorToShow, AuditionBar::height), bar(viewModel(), router),
      measureDialog(viewModel(), router), deviceDialog(devices)
{
    ui::addChildren(mainComponent(), {&bar});
    mainComponent().addChildComponent(measureDialog);
    mainComponent().addChildComponent(deviceDialog);
    measureDialog.sendLookAndFeelChange();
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
