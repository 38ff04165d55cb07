#include "App/DeviceDialog.h"

#include "Editor/Widgets/Availability.h"

namespace tailfit::app
{
namespace
{
constexpr int mostDeviceInputs = 16;
constexpr auto noDeviceRuns = "No audio device is running.";
} // namespace

DeviceDialog::DeviceDialog(juce::AudioDeviceManager& devicesToShow)
    : Dialog("Audio settings", 680, 420), devices(devicesToShow)
{
    ui::addChildren(*this, {&driver, &rate, &buffer, &output, &outputChannels, &input,
                            &inputChannels, &test, &panel});
    driver.onChange = [this]
    {
        failure.clear();
        devices.setCurrentAudioDeviceType(driver.getText(), true);
        showSetup();
    };
    test.onClick = [this] { devices.playTestSound(); };
    panel.onClick = [this]
    {
        if (auto* device = devices.getCurrentAudioDevice(); device && device->showControlPanel())
        {
            devices.closeAudioDevice();
            devices.restartLastAudioDevice();
        }
    };
    devices.addChangeListener(this);
}

DeviceDialog::~DeviceDialog()
{
    devices.removeChangeListener(this);
}

void DeviceDialog::opened()
{
    failure.clear();
    showSetup();
}

void DeviceDialog::changeListenerCallback(juce::ChangeBroadcaster*)
{
    if (isVisible())
        showSetup();
}

void DeviceDialog::offer(ui::DropDown& list, const std::vector<Choice>& choices)
{
    list.clear(juce::dontSendNotification);
    for (const auto& choice : choices)
    {
        list.addItem(choice.text, list.getNumItems() + 1);
        if (choice.isPresent)
            list.select(list.getNumItems() - 1);
    }
    ui::disableBecause(list, !choices.empty()                             ? ""
                             : devices.getCurrentAudioDevice() != nullptr ? "The device has none."
                                                                          : noDeviceRuns);
    list.onChange = [this, &list, choices]
    {
        if (list.getSelectedItemIndex() < 0)
            return;
        const auto before = devices.getAudioDeviceSetup();
        auto setup = before;
        choices[static_cast<size_t>(list.getSelectedItemIndex())].change(setup);
        failure = devices.setAudioDeviceSetup(setup, true);
        if (failure.isNotEmpty())
            devices.setAudioDeviceSetup(before, true);

        // The lists are filled again by the message, because that replaces this function.
        devices.sendChangeMessage();
    };
}

std::vector<DeviceDialog::Choice> DeviceDialog::deviceChoices(bool isInput) const
{
    const auto* type = devices.getCurrentDeviceTypeObject();
    if (type == nullptr)
        return {};

    const auto setup = devices.getAudioDeviceSetup();
    const auto present = devices.getCurrentAudioDevice() == nullptr ? juce::String()
                         : isInput                                  ? setup.inputDeviceName
                                                                    : setup.outputDeviceName;
    const auto isShared = !type->hasSeparateInputsAndOutputs();
    auto names = type->getDeviceNames(isInput && !isShared);
    names.add({});

    std::vector<Choice> choices;
    for (const auto& name : names)
        choices.push_back({name.isEmpty() ? "None" : name, name == present,
                           [name, isInput, isShared](DeviceSetup& changed)
                           {
                               if (isInput || isShared)
                               {
                                   changed.inputDeviceName = name;
                                   changed.inputChannels = 0b11;
                                   changed.useDefaultInputChannels = false;
                               }
                               if (!isInput || isShared)
                               {
                                   changed.outputDeviceName = name;
                                   changed.useDefaultOutputChannels = true;
                               }
                           }});
    return choices;
}

std::vector<DeviceDialog::Choice> DeviceDialog::channelChoices(bool isInput) const
{
    auto* device = devices.getCurrentAudioDevice();
    if (device == nullptr)
        return {};

    const auto count =
        (isInput ? device->getInputChannelNames() : device->getOutputChannelNames()).size();
    const auto active =
        isInput ? device->getActiveInputChannels() : device->getActiveOutputChannels();
    std::vector<Choice> choices;
    const auto add = [&](int first, int number)
    {
        juce::BigInteger channels;
        channels.setRange(first, number, true);
        const auto last = (number == 2 ? " and " : " to ") + juce::String(first + number);
        choices.push_back(
            {juce::String(first + 1) + (number == 1 ? juce::String() : last), channels == active,
             [channels, isInput](DeviceSetup& changed)
             {
                 (isInput ? changed.inputChannels : changed.outputChannels) = channels;
                 (isInput ? changed.useDefaultInputChannels : changed.useDefaultOutputChannels) =
                     false;
             }});
    };
    for (int first = 0; first + 1 < count; first += 2)
        add(first, 2);
    for (int first = 0; first < count; ++first)
        add(first, 1);
    for (int number = 3; isInput && number <= std::min(count, mostDeviceInputs); ++number)
        add(0, number);
    return choices;
}

void DeviceDialog::showSetup()
{
    driver.clear(juce::dontSendNotification);
    for (const auto* type : devices.getAvailableDeviceTypes())
        driver.addItem(type->getTypeName(), driver.getNumItems() + 1);
    driver.setText(devices.getCurrentAudioDeviceType(), juce::dontSendNotification);

    auto* device = devices.getCurrentAudioDevice();
    std::vector<Choice> rates, buffers;
    if (device != nullptr)
    {
        const auto present = device->getCurrentSampleRate();
        for (const auto hz : device->getAvailableSampleRates())
            rates.push_back({ui::rateText(hz), hz == present,
                             [hz](DeviceSetup& changed) { changed.sampleRate = hz; }});
        auto sizes = device->getAvailableBufferSizes();
        sizes.addIfNotAlreadyThere(device->getCurrentBufferSizeSamples());
        sizes.sort();
        for (const auto size : sizes)
            buffers.push_back({juce::String(size) + " samples, " +
                                   ui::numberText(1000 * size / std::max(present, 1.0), 1) + " ms",
                               size == device->getCurrentBufferSizeSamples(),
                               [size](DeviceSetup& changed) { changed.bufferSize = size; }});
    }
    offer(rate, rates);
    offer(buffer, buffers);
    offer(output, deviceChoices(false));
    offer(input, deviceChoices(true));
    offer(outputChannels, channelChoices(false));
    offer(inputChannels, channelChoices(true));
    ui::disableBecause(test, device == nullptr ? noDeviceRuns : "");
    panel.setVisible(device != nullptr && device->hasControlPanel());
    setDescription(failure);
    repaint();
}

void DeviceDialog::layOutBody()
{
    constexpr int rowHeight = 70, narrow = 200, gap = 16;
    auto area = body();
    const auto nextRow = [&]
    { return area.removeFromTop(rowHeight).withTrimmedTop(24).withHeight(34); };
    auto row = nextRow();
    for (auto* list : {&driver, &rate, &buffer})
        list->setBounds(row.removeFromLeft(narrow + gap).withWidth(narrow));
    for (const auto& [device, channels] :
         {std::pair{&output, &outputChannels}, {&input, &inputChannels}})
    {
        row = nextRow();
        channels->setBounds(row.removeFromRight(narrow));
        device->setBounds(row.withTrimmedRight(gap));
    }

    row = area.removeFromBottom(36);
    test.setBounds(row.removeFromLeft(132));
    panel.setBounds(row.removeFromLeft(156).withTrimmedLeft(8));
}

void DeviceDialog::paintBody(juce::Graphics& g)
{
    for (const auto* list :
         {&driver, &rate, &buffer, &output, &outputChannels, &input, &inputChannels})
        ui::drawNameAbove(g, *list);
    ui::drawParagraph(
        g,
        failure.isNotEmpty()
            ? "That could not be opened: " + failure.substring(0, 240)
            : "If your device is missing, connect it or start its server, and start Tailfit again.",
        body().withTop(input.getBottom() + 20).toFloat(), ui::styles::small,
        failure.isNotEmpty() ? ui::colours::warning : ui::colours::hint);
}
} // namespace tailfit::app
