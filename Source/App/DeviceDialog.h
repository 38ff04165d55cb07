#pragma once

#include "Editor/Dialogs/Dialog.h"

#include <juce_audio_devices/juce_audio_devices.h>

#include <functional>
#include <vector>

namespace tailfit::app
{
/** The dialog that chooses the audio device, its channels, its rate and its buffer size. */
class DeviceDialog : public ui::Dialog, private juce::ChangeListener
{
public:
    explicit DeviceDialog(juce::AudioDeviceManager& devicesToShow);
    ~DeviceDialog() override;

private:
    using DeviceSetup = juce::AudioDeviceManager::AudioDeviceSetup;

    /** One item of a list, and what choosing it changes. */
    struct Choice
    {
        juce::String text;
        bool isPresent;
        std::function<void(DeviceSetup&)> change;
    };

    void opened() override;
    void layOutBody() override;
    void paintBody(juce::Graphics& g) override;
    void changeListenerCallback(juce::ChangeBroadcaster*) override;

    void showSetup();
    void offer(ui::DropDown& list, const std::vector<Choice>& choices);
    std::vector<Choice> deviceChoices(bool isInput) const;
    std::vector<Choice> channelChoices(bool isInput) const;

    juce::AudioDeviceManager& devices;
    juce::String failure;

    ui::DropDown driver{"Driver", {}, "The system that carries the audio."};
    ui::DropDown output{"Output device", {}, "The device that plays."};
    ui::DropDown outputChannels{"Output channels", {}, "The channels for left and right."};
    ui::DropDown input{"Input device", {}, "The device for Live input and for measuring."};
    ui::DropDown inputChannels{"Input channels", {}, "The channels to listen to."};
    ui::DropDown rate{"Sample rate", {}, "The device's sample rate."};
    ui::DropDown buffer{"Buffer size", {}, "Smaller is more direct. Raise it if you hear clicks."};
    ui::FlatButton test{"Test sound", ui::Icon::speaker, ui::FlatButton::Style::filled,
                        "Plays a short tone."};
    ui::FlatButton panel{"Driver's panel", ui::Icon::sliders, ui::FlatButton::Style::filled,
                         "Opens the device's own settings."};
};
} // namespace tailfit::app
