#pragma once

#include "Editor/SessionProcessor.h"
#include "Plugin/AsyncCall.h"
#include "Plugin/Parameter.h"

namespace tailfit
{
/** Presents a Session to a host: its parameters, buses, programs and state. Each plugin format
    creates one and then calls it as it would any juce::AudioProcessor:

        Processor processor(ui::createEditor);
        processor.prepareToPlay(48000, 512);
        processor.parameter(Control::mix).setValueNotifyingHost(0.5f);
        processor.processBlock(buffer, midi);
*/
class Processor : public SessionProcessor
{
public:
    using EditorFactory = juce::AudioProcessorEditor* (*)(SessionProcessor&);

    /** Without a factory, the processor has no editor. */
    explicit Processor(EditorFactory editorFactory = nullptr);
    ~Processor() override;

    Session& session() override { return effect; }
    const Session& session() const { return effect; }
    juce::RangedAudioParameter& parameter(Control control) const override;
    Controls controls() const override { return effect.controls(); }
    void setScene(Scene scene) override;

    const juce::String getName() const override { return "Tailfit"; }
    bool acceptsMidi() const override { return false; }
    bool producesMidi() const override { return false; }
    double getTailLengthSeconds() const override { return effect.player().tailSeconds(); }
    juce::AudioProcessorParameter* getBypassParameter() const override;

    bool isBusesLayoutSupported(const BusesLayout& layouts) const override;
    void prepareToPlay(double sampleRate, int maxBlockSize) override;
    void releaseResources() override {}
    void reset() override { effect.player().reset(); }
    void processBlock(juce::AudioBuffer<float>& buffer, juce::MidiBuffer& midi) override;
    void processBlockBypassed(juce::AudioBuffer<float>& buffer, juce::MidiBuffer& midi) override;
    using AudioProcessor::processBlock;
    using AudioProcessor::processBlockBypassed;

    bool hasEditor() const override { return makeEditor != nullptr; }
    juce::AudioProcessorEditor* createEditor() override;

    /** Program 0 stands for the room that is loaded now. The factory rooms follow it. */
    int getNumPrograms() override;
    int getCurrentProgram() override;
    void setCurrentProgram(int index) override;
    const juce::String getProgramName(int index) override;
    void changeProgramName(int, const juce::String&) override {}

    void getStateInformation(juce::MemoryBlock& destination) override;
    void setStateInformation(const void* data, int numBytes) override;

private:
    /** A change by the user is announced as a gesture, so that a host can record it. */
    enum class Origin
    {
        host,
        user,
        finishedLoad
    };

    void retryRestore();
    void play(juce::AudioBuffer<float>& buffer);
    void passThrough(juce::AudioBuffer<float>& buffer);
    void announceChanges();
    void announceChangesSince(const Controls& earlier, Origin origin);
    void guardAgainstEchoes(Parameter::Clock::time_point restoreStart);

    EditorFactory makeEditor;

    /** The session's threads may trigger it until they end. */
    AsyncCall announcement;
    Session effect;
    std::array<Parameter*, numControls> parameters{};

    /** The controls that a program has set, and that the host has not yet been told of. */
    std::array<std::atomic<bool>, numControls> isUnannounced{};

    /** The index in the host's buffer of each channel, in the player's order. */
    std::vector<int> inputOrder, outputOrder;
    Transport transport;
};
} // namespace tailfit
