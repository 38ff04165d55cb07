#pragma once

// The App layer is the standalone application. It runs the plugin's processor on an audio device,
// and adds auditioning and room measurement to the editor:
//
//     Processor processor;
//     app::AudioRouter router(processor);
//     juce::AudioDeviceManager devices;
//     devices.initialiseWithDefaultDevices(2, 2);
//     devices.addAudioCallback(&router);
//     app::AppEditor editor(processor, router, devices);

#include "App/AuditionBar.h"
#include "App/DeviceDialog.h"
#include "App/MeasureDialog.h"
#include "Editor/Editor.h"

namespace tailfit::app
{
/** The plugin's editor, extended with the audition bar and the dialogs for measuring a room and for
    the audio settings. */
class AppEditor : public ui::Editor
{
public:
    AppEditor(Processor& processorToShow, AudioRouter& router, juce::AudioDeviceManager& devices);

private:
    AuditionBar bar;
    MeasureDialog measureDialog;
    DeviceDialog deviceDialog;
};
} // namespace tailfit::app
