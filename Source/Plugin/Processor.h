#pragma once

#include "Reverb/Reverb.h"

#include <juce_audio_processors/juce_audio_processors.h>

namespace tailfit
{
class Parameter;

/** Presents a Reverb to a host: parameters, buses, programs and state. */
class Processor : public juce::AudioProcessor, private juce::AsyncUpdater
{
public:
    using EditorFactory = juce::AudioProcessorEditor* (*)(Processor&);

    /** Without a factory the processor has no window. */
    explicit Processor(EditorFactory editorFactory = nullptr);
    ~Processor() override;

    /** For rooms, status and meters. Change controls through the functions below, which tell the
        host. */
    Reverb& reverb() { return effect; }
    const Reverb& reverb() const { return effect; }

    juce::RangedAudioParameter& parameter(Control control) const;
    Controls controls() const { return effect.controls(); }

    /** Message thread. Sets rooms and controls exactly, as for undo. */
    void setScene(Scene scene);

    /** Message thread. As setScene(), but leaves bypass, freeze, compare and the mix lock alone,
        and the mix too while it is locked. */
    void loadPreset(Scene preset);

    const juce::String getName() const override { return "Tailfit"; }
    bool acceptsMidi() const override { return false; }
    bool producesMidi() const override { return false; }
    double getTailLengthSeconds() const override { return effect.tailSeconds(); }
    juce::AudioProcessorParameter* getBypassParameter() const override;

    bool isBusesLayoutSupported(const BusesLayout& layouts) const override;
    void prepareToPlay(double sampleRate, int maxBlockSize) override;
    void releaseResources() override {}
    void reset() override { effect.reset(); }
    void processBlock(juce::AudioBuffer<float>& buffer, juce::MidiBuffer& midi) override;
    void processBlockBypassed(juce::AudioBuffer<float>& buffer, juce::MidiBuffer& midi) override;
    using AudioProcessor::processBlock;
    using AudioProcessor::processBlockBypassed;

    bool hasEditor() const override { return makeEditor != nullptr; }
    juce::AudioProcessorEditor* createEditor() override;

    /** Program 0 is whatever room is loaded. The factory rooms follow. */
    int getNumPrograms() override;
    int getCurrentProgram() override;
    void setCurrentProgram(int index) override;
    const juce::String getProgramName(int index) override;
    void changeProgramName(int, const juce::String&) override {}

    void getStateInformation(juce::MemoryBlock& destination) override;
    void setStateInformation(const void* data, int numBytes) override;

private:
    void play(juce::AudioBuffer<float>& buffer);
    void announceChangesSince(const Controls& earlier, bool asGestures);
    void handleAsyncUpdate() override;

    EditorFactory makeEditor;
    Reverb effect;
    std::array<Parameter*, numControls> parameters{};

    /** For each channel in the reverb's order, its place in the host's buffer. */
    std::vector<int> inputOrder, outputOrder;
    Transport transport;
};
} // namespace tailfit
