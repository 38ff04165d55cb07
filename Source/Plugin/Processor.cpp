#include "Plugin/Processor.h"

#include "Files/Preset/FactoryRooms.h"
#include "Player/Audio/AudioBlock.h"
#include "Player/Buses.h"
#include "Plugin/ChannelSets.h"
#include "Plugin/LostState.h"
#include "Plugin/ProgramNumbers.h"

namespace tailfit
{
namespace
{
/** Stands in for a window that could not be opened, since hosts expect one. */
class FailureEditor : public juce::AudioProcessorEditor
{
public:
    FailureEditor(juce::AudioProcessor& owner, const std::string& sentence)
        : AudioProcessorEditor(owner), label({}, juce::String::fromUTF8(sentence.c_str()))
    {
        setSize(480, 80);
        label.setBounds(getLocalBounds());
        label.setJustificationType(juce::Justification::centred);
        label.setColour(juce::Label::backgroundColourId, juce::Colours::black);
        addAndMakeVisible(label);
    }

private:
    juce::Label label;
};
} // namespace

void noteLostState(juce::AudioProcessor& processor) noexcept
{
    ignoringFailure([&] { static_cast<Processor&>(processor).session().noteLostState(); });
}

Processor::Processor(EditorFactory editorFactory)
    : SessionProcessor(BusesProperties()
                           .withInput("Input", juce::AudioChannelSet::stereo())
                           .withInput("Sidechain", juce::AudioChannelSet::stereo(), false)
                           .withOutput("Output", juce::AudioChannelSet::stereo())),
      makeEditor(editorFactory), announcement(
                                     [this] {
                                         effect.attempt("The host could not be told of a change",
                                                        [this] { announceChanges(); });
                                     }),
      effect([this] { announcement.trigger(); })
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
    announcement.stop();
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

void Processor::announceChangesSince(const Controls& earlier, Origin origin)
{
    for (const auto& info : controlTable())
    {
        if (effect.control(info.control) == earlier[info.control])
            continue;

        auto& changed = *parameters[static_cast<size_t>(info.control)];
        if (origin != Origin::host)
            changed.beginChangeGesture();
        if (origin == Origin::finishedLoad)
            changed.announceLate();
        else
            changed.sendValueChangedMessageToListeners(changed.getValue());
        if (origin != Origin::host)
            changed.endChangeGesture();
    }
}

void Processor::guardAgainstEchoes(Parameter::Clock::time_point restoreStart)
{
    for (size_t i = 0; i < numControls; ++i)
        if (parameters[i]->guardAgainstEcho(restoreStart))
        {
            isUnannounced[i] = true;
            announcement.trigger();
        }
}

void Processor::setScene(Scene scene)
{
    const auto earlier = controls();
    effect.setScene(std::move(scene));
    announceChangesSince(earlier, Origin::user);
}

bool Processor::isBusesLayoutSupported(const BusesLayout& layouts) const
{
    const auto input = layoutOf(layouts.getMainInputChannelSet());
    const auto output = layoutOf(layouts.getMainOutputChannelSet());
    return input && output &&
           (input == Layout::mono || input == Layout::stereo || input == output ||
            needsHead({.input = *input, .output = *output})) &&
           std::cmp_less_equal(layouts.getNumChannels(true, 1), mostBusChannels);
}

void Processor::retryRestore()
{
    effect.attempt("The project's settings could not be loaded",
                   [this]
                   {
                       const auto earlier = controls();
                       effect.retryRestore();
                       announceChangesSince(earlier, Origin::host);
                   });
}

void Processor::prepareToPlay(double sampleRate, int)
{
    inputOrder.clear();
    outputOrder.clear();
    retryRestore();
    effect.attempt("Tailfit passes the audio by",
                   [&]
                   {
                       const auto input = getChannelLayoutOfBus(true, 0),
                                  output = getChannelLayoutOfBus(false, 0);
                       if (!isBusesLayoutSupported(getBusesLayout()))
                           throw Error("the host has chosen channels that it does not support");

                       effect.player().prepare({sampleRate, *layoutOf(input), *layoutOf(output)});
                       inputOrder = channelOrderOf(input);
                       outputOrder = channelOrderOf(output);
                   });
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

void Processor::passThrough(juce::AudioBuffer<float>& buffer)
{
    for (auto c = getMainBusNumInputChannels(); c < buffer.getNumChannels(); ++c)
        buffer.clear(c, 0, buffer.getNumSamples());
}

void Processor::play(juce::AudioBuffer<float>& buffer)
{
    // A bounce may wait, so it first tries again what there was no memory for.
    const auto wasOffline = std::exchange(transport.isOffline, isNonRealtime());
    if (transport.isOffline && !wasOffline)
        outputOrder.empty() ? prepareToPlay(getSampleRate(), getBlockSize()) : retryRestore();

    const auto numChannels = static_cast<size_t>(buffer.getNumChannels());
    if (outputOrder.empty() || numChannels < std::max(inputOrder.size(), outputOrder.size()))
        return passThrough(buffer);

    // Some LV2 hosts give the tempo only when it changes.
    if (const auto* head = getPlayHead())
        if (const auto position = head->getPosition())
        {
            transport.beatsPerMinute = position->getBpm().orFallback(transport.beatsPerMinute);
            transport.place = static_cast<uint64_t>(position->getTimeInSamples().orFallback(0));
        }

    std::array<float*, mostBusChannels> inputs{}, outputs{};
    const auto channel = [&](int index) { return buffer.getWritePointer(index); };
    std::transform(inputOrder.begin(), inputOrder.end(), inputs.begin(), channel);
    std::transform(outputOrder.begin(), outputOrder.end(), outputs.begin(), channel);

    // The sidechain's channels follow the main input's.
    std::array<const float*, mostBusChannels> sidechain{};
    const auto numKeys = std::min(static_cast<size_t>(getChannelCountOfBus(true, 1)),
                                  numChannels - inputOrder.size());
    for (size_t c = 0; c < numKeys; ++c)
        sidechain[c] = channel(static_cast<int>(inputOrder.size() + c));
    transport.sidechain = std::span(sidechain).first(numKeys);

    // Only an offline render can throw, as it draws on this thread.
    const auto numSamples = static_cast<size_t>(buffer.getNumSamples());
    if (!effect.attempt(
            "The bounce has no reverb",
            [&] { effect.player().process(inputs.data(), outputs.data(), numSamples, transport); }))
        passThrough(buffer);

    transport.sidechain = {};
    effect.notePlayed(static_cast<double>(numSamples) / getSampleRate());
}

juce::AudioProcessorEditor* Processor::createEditor()
{
    juce::AudioProcessorEditor* editor = nullptr;
    if (hasEditor() &&
        !effect.attempt("The window could not be opened", [&] { editor = makeEditor(*this); }))
        ignoringFailure([&] { editor = new FailureEditor(*this, effect.status().message.text); });
    return editor;
}

int Processor::getNumPrograms()
{
    return numHostPrograms;
}

int Processor::getCurrentProgram()
{
    const auto chosen = effect.chosenFactoryRoom();
    return chosen && *chosen < size_t{numFactoryPrograms} ? 1 + static_cast<int>(*chosen) : 0;
}

void Processor::setCurrentProgram(int index)
{
    if (index <= 0 || index >= numHostPrograms)
        return;

    // This may be the audio thread, and announcing locks. Loading the room triggers the update.
    const auto earlier = controls();
    effect.chooseFactoryRoom(factoryIndexOfProgram(index));
    for (const auto control : everyControl)
        if (effect.control(control) != earlier[control])
            isUnannounced[static_cast<size_t>(control)] = true;
}

const juce::String Processor::getProgramName(int index)
{
    if (index <= 0 || index >= getNumPrograms())
        return "Present room";
    return std::string(factoryRooms()[factoryIndexOfProgram(index)].name) +
           (index == getNumPrograms() - 1 ? " (repeat)" : "");
}

void Processor::getStateInformation(juce::MemoryBlock& destination)
{
    effect.attempt("The settings could not be saved",
                   [&]
                   {
                       if (const auto state = effect.saveStateInPieces())
                       {
                           destination.setSize(state->size());
                           auto* next = static_cast<char*>(destination.getData());
                           for (const auto& piece : state->pieces)
                               next = std::copy(piece->begin(), piece->end(), next);
                       }
                   });
}

void Processor::setStateInformation(const void* data, int numBytes)
{
    if (data == nullptr || numBytes <= 0)
        return;

    effect.attempt(
        "The project's settings could not be loaded",
        [&]
        {
            const auto earlier = controls();
            const auto start = Parameter::Clock::now();
            effect.restoreState({static_cast<const char*>(data), static_cast<size_t>(numBytes)});
            guardAgainstEchoes(start);
            announceChangesSince(earlier, Origin::host);
        });
}

void Processor::announceChanges()
{
    if (const auto earlier = effect.takeControlsBeforeLoad())
        announceChangesSince(*earlier, Origin::finishedLoad);
    for (size_t i = 0; i < numControls && !isNonRealtime(); ++i)
        if (isUnannounced[i].exchange(false))
            parameters[i]->announceLate();

    // A host sends an announced program back, by which time a bounce may be at the next one.
    updateHostDisplay(
        ChangeDetails().withProgramChanged(!isNonRealtime()).withNonParameterStateChanged(true));
}
} // namespace tailfit
