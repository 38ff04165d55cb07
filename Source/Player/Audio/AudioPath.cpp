#include "Player/Audio/AudioPath.h"
#include "Model/NoteLengths.h"

#include <bitset>
#include <utility>

namespace tailfit
{
namespace
{
/** This is 120 dB over full scale. A larger sample is a fault upstream, and could overflow the
    sums. */
constexpr float largestInputSample = 1e6f;

std::vector<std::array<bool, 2>> metersOfEach(Layout layout)
{
    std::vector<std::array<bool, 2>> meters(numChannelsOf(layout));
    for (size_t c = 0; c < meters.size(); ++c)
        meters[c] = metersOf(layout, c);
    return meters;
}

void updateMeter(std::array<float, 2>& meter, const std::array<bool, 2>& sides, float peak)
{
    for (size_t side = 0; side < 2; ++side)
        if (sides[side])
            meter[side] = std::max(meter[side], peak);
}

void applyMix(const std::vector<MixEntry>& entries, const AudioBlock& source,
              const AudioBlock& destination, size_t numChannels, size_t count)
{
    std::bitset<mostBusChannels> isWritten;
    for (const auto [from, to, gain] : entries)
    {
        (isWritten[to] ? audioOps().addScaled : audioOps().scale)(source[from], gain,
                                                                  destination[to], count);
        isWritten[to] = true;
    }

    for (size_t c = 0; c < numChannels; ++c)
        if (!isWritten[c])
            std::fill_n(destination[c], count, 0.0f);
}
} // namespace

AudioPath::AudioPath(const Setup& setup, WetTap& tapToFeed, const SharedBackground& background)
    : buses(setup), tap(tapToFeed), sampleRate(setup.sampleRate),
      inputMeters(metersOfEach(setup.input)), outputMeters(metersOfEach(setup.output)),
      lfe(channelWith(SpeakerRole::lfe, setup.input)), isStereo(setup.output == Layout::stereo),
      preDelay(setup.sampleRate, buses.numSends), modulator(setup.sampleRate, buses.numSends),
      freezer(setup.sampleRate, buses.numRoomSends, buses.numOutputs),
      tone(setup.sampleRate, buses.numOutputs), width(setup.sampleRate), ducker(setup.sampleRate),
      roomTone(setup, background), sendGain(toSamples(rampSeconds, setup.sampleRate)),
      dryGain(sendGain), wetGain(sendGain), lfeGain(sendGain), input(buses.numInputs),
      sends(buses.numSends), dry(buses.numOutputs), wet(buses.numOutputs)
{
}

void AudioPath::set(const Controls& controls)
{
    wanted = controls;
    isChanged = true;
}

void AudioPath::set(const ResponseTraits& newTraits)
{
    isChanged = isChanged || traits != newTraits;
    traits = newTraits;
}

void AudioPath::set(double beatsPerMinute, uint64_t placeInProject,
                    std::span<const float* const> sidechainOfBlock)
{
    isChanged = isChanged || tempo != beatsPerMinute || sidechain.size() != sidechainOfBlock.size();
    tempo = beatsPerMinute;
    place = placeInProject;
    sidechain = sidechainOfBlock;
}

void AudioPath::allocateForControls()
{
    if (wanted.isOn(Control::freeze))
        freezer.allocate();
    preDelay.allocateFor(preDelaySeconds(wanted, tempo));
}

Peaks AudioPath::takePeaks()
{
    return std::exchange(peaks, {});
}

void AudioPath::updateTargets()
{
    ducker.set(wanted, !sidechain.empty());
    tone.set(wanted);
    preDelay.setSeconds(preDelaySeconds(wanted, tempo));
    modulator.set(wanted);
    freezer.setHeld(wanted.isOn(Control::freeze));
    freezer.setReleaseTimes(traits.t60Seconds);
    width.set(wanted, traits.sideFraction);

    // The mix is equal-power, because the normalised reverb is as loud as the input and
    // uncorrelated with it.
    const auto isBypassed = wanted.isOn(Control::bypass);
    const auto mix = wanted[Control::mix];
    const auto level = dbToGain(wanted[Control::output]);
    dryGain.moveTo(isBypassed ? 1 : static_cast<float>(level * sineRise(1 - mix, 0, 1)));
    wetGain.moveTo(isBypassed ? 0 : static_cast<float>(level * sineRise(mix, 0, 1)));
    lfeGain.moveTo(isBypassed || !traits.carriesWholeSound
                       ? 0
                       : static_cast<float>(level * (1 - sineRise(1 - mix, 0, 1))));
    outputLevel = isBypassed ? 0 : level;
    sendGain.moveTo(isBypassed ? 0 : 1);
}

void AudioPath::startFromSilence(Convolver& convolver)
{
    numProcessed = 0;
    convolver.reset();
    preDelay.reset();
    modulator.reset();
    freezer.reset();
    tone.reset();
    width.reset();
    ducker.reset();
    roomTone.reset();
    for (auto* gain : {&dryGain, &wetGain, &sendGain, &lfeGain})
        gain->jumpToTarget();
}

void AudioPath::process(Convolver& convolver, const float* const* inputs, float* const* outputs,
                        size_t start, size_t end, Convolver* dryConvolver)
{
    if (isStarting && dryConvolver != nullptr)
        dryConvolver->reset();
    if (std::exchange(isChanged, false))
        updateTargets();
    roomTone.set(wanted, outputLevel, place);
    if (std::exchange(isStarting, false))
        startFromSilence(convolver);

    while (start < end)
    {
        const auto intoTick = static_cast<size_t>(numProcessed % tickSamples);
        if (intoTick == 0)
            tick(convolver);

        const auto count = std::min(end - start, tickSamples - intoTick);
        readInput(inputs, start, count);
        makeWet(convolver, count);
        if (dryConvolver != nullptr)
            dryConvolver->process(input.channels(), dry.channels(), count);
        else
            applyMix(buses.dry, input, dry, buses.numOutputs, count);
        writeOutput(outputs, start, count);
        start += count;
        numProcessed += count;
    }
}

void AudioPath::tick(Convolver& convolver)
{
    const auto wasFrozen = freezer.isFullyFrozen();
    modulator.tick();
    freezer.tick();
    width.tick();
    ducker.tick();
    peaks.duckedDb = std::max(peaks.duckedDb, ducker.reductionDb());
    roomTone.tick();

    if (freezer.isFullyFrozen() && !wasFrozen)
        convolver.reset();
    if (wasFrozen && !freezer.isFullyFrozen())
        sendGain.restartFromZero();
}

void AudioPath::readInput(const float* const* inputs, size_t start, size_t count)
{
    for (size_t c = 0; c < buses.numInputs; ++c)
    {
        const auto* given = inputs[c] + start;
        auto* samples = input[c];
        auto peak = ops.copyWithPeak(given, samples, count);
        if (!(peak <= largestInputSample))
        {
            std::replace_if(
                samples, samples + count,
                [](float sample) { return !(std::abs(sample) <= largestInputSample); }, 0.0f);
            peak = peakOf(samples, count);
        }
        updateMeter(peaks.input, inputMeters[c], peak);
        ducker.addInputPeak(peak);
    }

    for (const auto* samples : sidechain)
        if (const auto peak = peakOf(samples + start, count); peak <= largestInputSample)
            ducker.addSidechainPeak(peak);
}

void AudioPath::makeWet(Convolver& convolver, size_t count)
{
    applyMix(buses.sends, input, sends, buses.numSends, count);
    preDelay.process(sends, count);
    sendGain.applyTo(sends, buses.numSends, count);
    if (freezer.isFullyFrozen())
        applyMix({}, input, sends, buses.numSends, count);

    convolver.process(modulator.process(sends, count), wet.channels(), count);
    freezer.process(sends, wet, count);
    tone.process(wet, count);
    if (isStereo)
        width.process(wet[0], wet[1], count);
    ducker.process(wet, buses.numOutputs, count);
    tap.write(wet[buses.frontOutputs.left], wet[buses.frontOutputs.right], count, sampleRate);
    wetGain.applyTo(wet, buses.numOutputs, count);
    roomTone.addTo(wet, count);
}

void AudioPath::writeOutput(float* const* outputs, size_t start, size_t count)
{
    dryGain.applyTo(dry, buses.numOutputs, count);
    if (lfe && !buses.isOnHead)
        std::transform(input[*lfe], input[*lfe] + count, lfeGain.advance(count), wet[*lfe],
                       std::multiplies<>());
    for (size_t c = 0; c < buses.numOutputs; ++c)
    {
        const auto [wetPeak, sumPeak] = ops.addWithPeaks(dry[c], wet[c], outputs[c] + start, count);
        updateMeter(peaks.wet, outputMeters[c], wetPeak);
        updateMeter(peaks.output, outputMeters[c], sumPeak);
    }
}
} // namespace tailfit
