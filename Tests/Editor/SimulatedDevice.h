#pragma once

#include "Dsp/Random.h"
#include "Dsp/Signal.h"

#include <juce_audio_devices/juce_audio_devices.h>

namespace tailfit::test
{
/** A stereo device whose left output plays into a room, and whose inputs hear that room and its
    noise. The room is a bank of comb filters with one decay time. Time passes only in run(). */
class SimulatedDevice : public juce::AudioIODevice
{
public:
    static constexpr double rate = 24000, t60Seconds = 0.6;

    SimulatedDevice();
    ~SimulatedDevice() override;

    /** Returns what the outputs played. */
    Signal run(double seconds);

    /** The inputs clip at full scale. */
    float microphoneGain = 0.1f, noiseLevel = 1e-5f;

    void start(juce::AudioIODeviceCallback* newCallback) override;
    void stop() override;

private:
    static constexpr int blockSize = 200;

    float hear(float played);

    juce::StringArray getOutputChannelNames() override { return {"Left", "Right"}; }
    juce::StringArray getInputChannelNames() override { return {"Left", "Right"}; }
    juce::Array<double> getAvailableSampleRates() override { return {rate}; }
    juce::Array<int> getAvailableBufferSizes() override { return {getDefaultBufferSize()}; }
    int getDefaultBufferSize() override { return blockSize; }
    juce::String open(const juce::BigInteger& inputs, const juce::BigInteger&, double, int) override
    {
        activeInputs = inputs;
        return {};
    }
    void close() override {}
    bool isOpen() override { return true; }
    bool isPlaying() override { return callback != nullptr; }
    juce::String getLastError() override { return {}; }

    /** This reports a smaller block than the device delivers, as some drivers do. */
    int getCurrentBufferSizeSamples() override { return 128; }
    double getCurrentSampleRate() override { return rate; }
    int getCurrentBitDepth() override { return 32; }
    juce::BigInteger getActiveOutputChannels() const override { return 0b11; }
    juce::BigInteger getActiveInputChannels() const override { return activeInputs; }
    int getOutputLatencyInSamples() override { return blockSize; }
    int getInputLatencyInSamples() override { return 0; }

    struct Comb
    {
        std::vector<float> line;
        float feedback;
        size_t position = 0;
    };

    juce::AudioIODeviceCallback* callback = nullptr;
    juce::BigInteger activeInputs = 0b11;
    std::vector<Comb> combs;
    std::array<float, blockSize> heard{};
    Random random{7};
};

/** Opens a SimulatedDevice, and keeps the manager from looking for real ones. It also lists a
   device named "Unplugged", which cannot be opened. */
void useSimulatedDevices(juce::AudioDeviceManager& devices);
} // namespace tailfit::test
