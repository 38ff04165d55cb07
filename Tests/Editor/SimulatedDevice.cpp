#include "Editor/SimulatedDevice.h"

namespace tailfit::test
{
namespace
{
struct SimulatedDriver : juce::AudioIODeviceType
{
    SimulatedDriver() : AudioIODeviceType("Simulated") {}

    void scanForDevices() override {}
    juce::StringArray getDeviceNames(bool) const override
    {
        return {"Simulated room", "Unplugged"};
    }
    int getDefaultDeviceIndex(bool) const override { return 0; }
    int getIndexOfDevice(juce::AudioIODevice*, bool) const override { return 0; }
    bool hasSeparateInputsAndOutputs() const override { return true; }
    juce::AudioIODevice* createDevice(const juce::String& output,
                                      const juce::String& input) override
    {
        return output == "Unplugged" || input == "Unplugged" ? nullptr : new SimulatedDevice;
    }
};
} // namespace

void useSimulatedDevices(juce::AudioDeviceManager& devices)
{
    devices.addAudioDeviceType(std::make_unique<SimulatedDriver>());
    devices.initialiseWithDefaultDevices(2, 2);
}

SimulatedDevice::SimulatedDevice() : AudioIODevice("Simulated room", "Simulated")
{
    for (int i = 0; i < 32; ++i)
    {
        const auto seconds = random.uniform(0.01, 0.06);
        combs.push_back({std::vector<float>(toSamples(seconds, rate)),
                         static_cast<float>(-dbToGain(-60 * seconds / t60Seconds))});
    }
}

SimulatedDevice::~SimulatedDevice()
{
    SimulatedDevice::stop();
}

void SimulatedDevice::start(juce::AudioIODeviceCallback* newCallback)
{
    callback = newCallback;
    callback->audioDeviceAboutToStart(this);
}

void SimulatedDevice::stop()
{
    if (auto* stopped = std::exchange(callback, nullptr))
        stopped->audioDeviceStopped();
}

float SimulatedDevice::hear(float played)
{
    auto sum = 3 * played;
    auto sign = 1.0f;
    for (auto& comb : combs)
    {
        auto& sample = comb.line[comb.position];
        sum += (sign = -sign) * sample;
        sample = comb.feedback * (played + sample);
        comb.position = (comb.position + 1) % comb.line.size();
    }
    const auto noise = noiseLevel * static_cast<float>(random.gaussian());
    return std::clamp(microphoneGain * sum + noise, -1.0f, 1.0f);
}

Signal SimulatedDevice::run(double seconds)
{
    const juce::ScopedNoDenormals noDenormals;
    auto played = Signal::silence(rate, 2, toSamples(seconds, rate / blockSize) * blockSize);
    for (size_t start = 0; start < played.numSamples(); start += blockSize)
    {
        const std::array<const float*, 2> inputs{heard.data(), heard.data()};
        const std::array outputs{&played.channels[0][start], &played.channels[1][start]};
        callback->audioDeviceIOCallbackWithContext(inputs.data(), 2, outputs.data(), 2, blockSize,
                                                   {});
        for (size_t n = 0; n < heard.size(); ++n)
            heard[n] = hear(outputs[0][n]);
    }
    return played;
}
} // namespace tailfit::test
