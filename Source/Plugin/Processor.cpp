#include "Plugin/Processor.h"

#include "Files/Preset/FactoryRooms.h"
#include "Player/Audio/AudioBlock.h"
#include "Plugin/ChannelSets.h"
#include "Plugin/Parameter.h"
#include "Plugin/ProgramNumbers.h"

namespace tailfit
{
namespace
{
/** Program 0 changes nothing, and ProgramNumbers.h explains the one after the factory presets. */
size_t factoryIndexOf(int program)
{
    const auto number = static_cast<size_t>(program);
    return (number == factoryRooms().size() + 1 ? size_t{highestProgramOfVersion1} : number) - 1;
}
} // namespace

Processor::Processor(EditorFactory editorFactory)
    : SessionProcessor(BusesProperties()
                           .withInput("Input", juce::AudioChannelSet::stereo())
                           .withOutput("Output", juce::AudioChannelSet::stereo())),
      makeEditor(editorFactory), effect([this] { triggerAsyncUpdate(); })
{
    for (const auto& info : controlTable())
    {
        auto made = std::make_unique<Parameter>(info, effect);
        parameters[static_cast<size_t>(info.control)] = made.get();
        addParameter(made.release());
    }
}

Processor::~Processor()
{
    cancelPendingUpdate();
}

juce::RangedAudioParameter& Processor::parameter(Control control) const
{
    return *parameters[static_cast<size_t>(control)];
}

juce::AudioProcessorParameter* Processor::getBypassParameter() const
{
    // JUCE's LV2 wrapper overwrites a bypass parameter with the host's switch in every block, which
    // would disable the editor's button. If there is no such parameter, the host's switch calls
    // processBlockBypassed() instead.
    return wrapperType == wrapperType_LV2 ? nullptr : &parameter(Control::bypass);
}

void Processor::announceChangesSince(const Controls& earlier, bool asGestures)
{
    for (const auto& info : controlTable())
    {
        if (effect.control(info.control) == earlier[info.control])
            continue;

        auto& changed = parameter(info.control);
        if (asGestures)
            changed.beginChangeGesture();
        changed.sendValueChangedMessageToListeners(changed.getValue());
        if (asGestures)
            changed.endChangeGesture();
    }
}

void Processor::setScene(Scene scene)
{
    const auto earlier = controls();
    effect.setScene(std::move(scene));
    announceChangesSince(earlier, true);
}

bool Processor::isBusesLayoutSupported(const BusesLayout& layouts) const
{
    const auto input = layoutOf(layouts.getMainInputChannelSet());
    const auto output = layoutOf(layouts.getMainOutputChannelSet());
    return output && (input == Layout::mono || input == Layout::stereo || input == output);
}

void Processor::prepareToPlay(double sampleRate, int)
{
    inputOrder.clear();
    outputOrder.clear();
    try
    {
        const auto input = getChannelLayoutOfBus(true, 0), output = getChannelLayoutOfBus(false, 0);
        if (!isBusesLayoutSupported(getBusesLayout()))
            throw Error("the host has chosen channels that it does not support");

        effect.player().prepare({sampleRate, *layoutOf(input), *layoutOf(output)});
        inputOrder = channelOrderOf(input);
        outputOrder = channelOrderOf(output);
    }
    catch (const std::exception& error)
    {
        effect.post(Message::Kind::error, failureSentence("Tailfit passes the audio by", error));
    }
}

void Processor::processBlock(juce::AudioBuffer<float>& buffer, juce::MidiBuffer&)
{
    transport.isBypassed = false;
    play(buffer);
}

void Processor::processBlockBypassed(juce::AudioBuffer<float>& buffer, juce::MidiBuffer&)
{
    transport.isBypassed = true;
    play(buffer);
}

void Processor::play(juce::AudioBuffer<float>& buffer)
{
    const auto numChannels = static_cast<size_t>(buffer.getNumChannels());
    if (outputOrder.empty() || numChannels < std::max(inputOrder.size(), outputOrder.size()))
    {
        for (auto c = getTotalNumInputChannels(); c < buffer.getNumChannels(); ++c)
            buffer.clear(c, 0, buffer.getNumSamples());
        return;
    }

    // Some LV2 hosts give the tempo only when it changes.
    if (const auto* head = getPlayHead())
        if (const auto position = head->getPosition())
            transport.beatsPerMinute = position->getBpm().orFallback(transport.beatsPerMinute);
    transport.isOffline = isNonRealtime();

    std::array<float*, mostBusChannels> inputs{}, outputs{};
    const auto channel = [&](int index) { return buffer.getWritePointer(index); };
    std::transform(inputOrder.begin(), inputOrder.end(), inputs.begin(), channel);
    std::transform(outputOrder.begin(), outputOrder.end(), outputs.begin(), channel);
    effect.player().process(inputs.data(), outputs.data(),
                            static_cast<size_t>(buffer.getNumSamples()), transport);
}

juce::AudioProcessorEditor* Processor::createEditor()
{
    return hasEditor() ? makeEditor(*this) : nullptr;
}

int Processor::getNumPrograms()
{
    return 2 + static_cast<int>(factoryRooms().size());
}

int Processor::getCurrentProgram()
{
    const auto chosen = effect.chosenFactoryRoom();
    return chosen ? 1 + static_cast<int>(*chosen) : 0;
}

void Processor::setCurrentProgram(int index)
{
    if (index <= 0)
        return;

    // This may be the audio thread, and announcing locks. Loading the room triggers the update.
    const auto earlier = controls();
    effect.chooseFactoryRoom(factoryIndexOf(index));
    for (const auto control : everyControl)
        if (effect.control(control) != earlier[control])
            isUnannounced[static_cast<size_t>(control)] = true;
}

const juce::String Processor::getProgramName(int index)
{
    if (index <= 0 || index >= getNumPrograms())
        return "Present room";
    return std::string(factoryRooms()[factoryIndexOf(index)].name) +
           (index == getNumPrograms() - 1 ? " (repeat)" : "");
}

void Processor::getStateInformation(juce::MemoryBlock& destination)
{
    try
    {
        const auto state = effect.saveState();
        destination.replaceAll(state.data(), state.size());
    }
    catch (const std::exception& error)
    {
        effect.post(Message::Kind::error,
                    failureSentence("The settings could not be saved", error));
    }
}

void Processor::setStateInformation(const void* data, int numBytes)
{
    if (data == nullptr || numBytes <= 0)
        return;

    const auto earlier = controls();
    effect.restoreState({static_cast<const char*>(data), static_cast<size_t>(numBytes)});
    announceChangesSince(earlier, false);
}

void Processor::handleAsyncUpdate()
{
    if (const auto earlier = effect.takeControlsBeforeMatch())
        announceChangesSince(*earlier, true);
    for (size_t i = 0; i < numControls && !isNonRealtime(); ++i)
        if (isUnannounced[i].exchange(false))
            parameters[i]->sendValueChangedMessageToListeners(parameters[i]->getValue());

    // A host sends an announced program back, by which time a bounce may be at the next one.
    updateHostDisplay(
        ChangeDetails().withProgramChanged(!isNonRealtime()).withNonParameterStateChanged(true));
}
} // namespace tailfit
