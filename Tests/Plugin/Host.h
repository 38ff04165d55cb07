#pragma once

#include "Session/Playing.h"
#include "Session/SavedState.h"

#include <juce_audio_processors/juce_audio_processors.h>

namespace tailfit::test
{
/** One instance of the built VST3, loaded as a DAW loads it. */
class HostedPlugin
{
public:
    HostedPlugin();

    juce::AudioPluginInstance* operator->() const { return instance.get(); }
    juce::AudioPluginInstance& operator*() const { return *instance; }

    /** The plugin's own bytes, without the wrapping that the host and the format give them. */
    void restore(const std::string& state);
    void restore(const SavedState& state) { restore(encodeState(state)); }
    std::string saved() const;

    void prepare(double sampleRate, int blockSize = 256, bool isOffline = false);
    juce::AudioProcessorParameter& parameter(Control control) const;

    /** As automation does it: the plugin hears of it with the next block. */
    void set(Control control, float value) const;

private:
    juce::ScopedJuceInitialiser_GUI juce;
    std::unique_ptr<juce::AudioPluginInstance> instance;
};

class FixedTempo : public juce::AudioPlayHead
{
public:
    explicit FixedTempo(double beatsPerMinute) { position.setBpm(beatsPerMinute); }
    juce::Optional<PositionInfo> getPosition() const override { return position; }

private:
    PositionInfo position;
};

/** Fitted once, and rounded as state rounds it. */
Scene fittedScene();

void runMessageLoop(int milliseconds);

/** The signal has as many channels as the processor's widest bus. */
Signal play(juce::AudioProcessor& processor, Signal input, size_t blockSize = 256);

/** What a program prints. Throws Error, with that text, unless it ends in time with status 0. */
std::string outputOf(const juce::StringArray& command);
} // namespace tailfit::test
