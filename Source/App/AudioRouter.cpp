#include "App/AudioRouter.h"

namespace tailfit::app
{
namespace
{
/** The live input and the reverb are muted with a ramp of this length. */
constexpr double muteRampSeconds = 0.02;

/** The processor is prepared for blocks of at least this size, whatever the device reports. */
constexpr int minPreparedBlockSize = 64;
} // namespace

void AudioRouter::audioDeviceAboutToStart(juce::AudioIODevice* device)
{
    const auto deviceRate = device->getCurrentSampleRate();
    const auto blockSize = std::max(device->getCurrentBufferSizeSamples(), minPreparedBlockSize);
    scratch.setSize(2, blockSize);
    blockInputs.resize(
        static_cast<size_t>(device->getActiveInputChannels().countNumberOfSetBits()));
    inputGain.reset(deviceRate, muteRampSeconds);
    reverbGain.reset(deviceRate, muteRampSeconds);
    audition.abort();
    sweeps.abort();

    processor.setRateAndBufferSizeDetails(deviceRate, blockSize);
    processor.prepareToPlay(deviceRate, blockSize);
    inputCount = blockInputs.size();
    rate = deviceRate;
}

void AudioRouter::audioDeviceStopped()
{
    rate = 0;
    inputCount = 0;
    audition.abort();
    sweeps.abort();
}

std::array<float, 2> AudioRouter::takeInputPeaks()
{
    return {inputPeaks[0].exchange(0), inputPeaks[1].exchange(0)};
}

void AudioRouter::process(std::span<const float* const> inputs, juce::AudioBuffer<float>& block)
{
    const auto numSamples = block.getNumSamples();
    const auto count = static_cast<size_t>(numSamples);
    for (size_t c = 0; c < inputs.size(); ++c)
    {
        const auto range = juce::FloatVectorOperations::findMinAndMax(inputs[c], numSamples);
        auto& peak = inputPeaks[c == 0 ? 0 : 1];
        peak = std::max({peak.load(), -range.getStart(), range.getEnd()});
    }

    block.clear();
    for (size_t side = 0; side < 2 && !inputs.empty(); ++side)
        block.copyFrom(static_cast<int>(side), 0, inputs[std::min(side, inputs.size() - 1)],
                       numSamples);
    inputGain.setTargetValue(isInputOn && !isMeasuring ? 1.0f : 0.0f);
    inputGain.applyGain(block, numSamples);

    audition.process(nullptr, 0, block.getArrayOfWritePointers(), count);
    processor.processBlock(block, noMidi);
    reverbGain.setTargetValue(isMeasuring ? 0.0f : 1.0f);
    reverbGain.applyGain(block, numSamples);
    sweeps.process(inputs.data(), inputs.size(), block.getArrayOfWritePointers(), count);
}

void AudioRouter::audioDeviceIOCallbackWithContext(const float* const* inputs, int numDeviceInputs,
                                                   float* const* outputs, int numOutputs,
                                                   int numSamples,
                                                   const juce::AudioIODeviceCallbackContext&)
{
    const auto used =
        std::span(blockInputs)
            .first(std::min(blockInputs.size(), static_cast<size_t>(numDeviceInputs)));
    for (int start = 0; start < numSamples; start += scratch.getNumSamples())
    {
        const auto count = std::min(numSamples - start, scratch.getNumSamples());
        for (size_t c = 0; c < used.size(); ++c)
            used[c] = inputs[c] + start;
        juce::AudioBuffer<float> block(scratch.getArrayOfWritePointers(), 2, count);
        process(used, block);

        if (numOutputs == 1)
        {
            block.addFrom(0, 0, block, 1, 0, count);
            block.applyGain(0.5f);
        }
        for (int c = 0; c < numOutputs; ++c)
            if (c < 2)
                std::copy_n(block.getReadPointer(c), count, outputs[c] + start);
            else
                std::fill_n(outputs[c] + start, count, 0.0f);
    }
}
} // namespace tailfit::app
