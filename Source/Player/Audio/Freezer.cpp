#include "Player/Audio/Freezer.h"

namespace tailfit
{
namespace
{
/** A frame is long enough to resolve low tones. A longer one would hold more of what came before
    the freeze. */
constexpr double freezeFrameSeconds = 0.25;
constexpr double freezeHopSeconds = freezeFrameSeconds / FrozenSpectrum::overlapFactor;

/** A mean power below -110 dB counts as silence, and a release ends at a gain of -80 dB. */
constexpr float silencePower = 1e-11f, lastReleaseGain = 1e-4f;

/** A rising sound is frozen at most 6 dB above its captured level. */
constexpr double largestPowerCorrection = 4;

/** A falling sound is frozen no lower than the room decays at 1 kHz in this time. It is twice the
    age of the captured level, which allows for a faster early decay. */
constexpr double largestFallSeconds = 0.75 * freezeFrameSeconds;
constexpr size_t middleOctave = 5;

/** Keeps a release from ending abruptly in an octave with almost no decay time. */
constexpr double shortestReleaseSeconds = 0.05;

/** The number of steps in continueFrame(): a capture and a synthesis for each channel, and two
    shared steps. */
size_t ticksToMakeFrame(size_t numChannels)
{
    return 2 * numChannels + 2;
}

size_t freezeHopSamples(double sampleRate, size_t numChannels)
{
    const auto ticks = toSamples(freezeHopSeconds, sampleRate) / tickSamples;
    return fastFftSize(std::max(ticks, ticksToMakeFrame(numChannels) + 1)) * tickSamples;
}
} // namespace

Freezer::Synthesis::Synthesis(const Reserve::Format& format)
    : spectrum(format.sampleRate, format.numChannels,
               FrozenSpectrum::overlapFactor *
                   freezeHopSamples(format.sampleRate, format.numChannels)),
      inputSpectrum(format.sampleRate),
      overlapAdd(format.numChannels, SampleRing(spectrum.window().size() +
                                                ticksToMakeFrame(format.numChannels) * tickSamples))
{
    // At the start, fewer frames overlap than in the steady state. The convolver's output is faded
    // so that it supplies exactly the missing power.
    const auto& window = spectrum.window();
    const auto hop = window.size() / FrozenSpectrum::overlapFactor;
    fadeOutGains.resize(window.size() - hop);
    for (size_t n = 0; n < fadeOutGains.size(); ++n)
    {
        float missing = 0;
        for (auto later = n + hop; later < window.size(); later += hop)
            missing += square(window[later]);
        fadeOutGains[n] = std::sqrt(missing * 2 / FrozenSpectrum::overlapFactor);
    }
}

Freezer::Freezer(double sampleRate, size_t numSends, size_t channelCount)
    : rate(sampleRate), numChannels(channelCount),
      leadSamples(ticksToMakeFrame(numChannels) * tickSamples),
      hopSamples(freezeHopSamples(sampleRate, numChannels)),
      frameSamples(FrozenSpectrum::overlapFactor * hopSamples), input(sampleRate, numSends),
      history(numChannels, SampleRing(frameSamples + leadSamples)),
      synthesis({sampleRate, numChannels}), tickEnergies(frameSamples / tickSamples)
{
    reset();
}

void Freezer::reset()
{
    for (auto& ring : history)
        ring.clear();
    if (synthesis)
    {
        for (auto& ring : synthesis->overlapAdd)
            ring.clear();
        synthesis->spectrum.reset();
    }
    input.reset();
    isArmed = false;
    std::fill(tickEnergies.begin(), tickEnergies.end(), 0.0f);
    numSoundingTicks = 0;
    phase = Phase::idle;
    position = frameSamples;
}

double Freezer::lagSeconds() const
{
    return phase == Phase::idle ? 0 : static_cast<double>(2 * frameSamples + leadSamples) / rate;
}

void Freezer::measureLastTick()
{
    // A ring holds whole ticks, so none wraps.
    float energy = 0;
    for (auto& ring : history)
        energy +=
            static_cast<float>(loops.sumOfSquares(ring.at(position - tickSamples), tickSamples));
    tickEnergies[(position / tickSamples - 1) % tickEnergies.size()] = energy;
    numSoundingTicks = energy > silencePower * tickSamples ? numSoundingTicks + 1 : 0;

    if (numSoundingTicks == 0)
        input.forget();
    input.tick(energy);

    const auto isNew = 2 * numSoundingTicks < tickEnergies.size() ||
                       (2 * numSoundingTicks < input.lengthInTicks() && !input.hasFaded());
    isArmed = isWanted && (isArmed || isNew);
}

/** The mean energy of a tick in one quarter of the last frame length. */
double Freezer::wetEnergy(size_t quartersAgo) const
{
    const auto numTicks = tickEnergies.size(), count = numTicks / 4;
    const auto first = position / tickSamples + numTicks - (quartersAgo + 1) * count;
    double sum = 0;
    for (auto i = first; i < first + count; ++i)
        sum += tickEnergies[i % numTicks];
    return sum / static_cast<double>(count);
}

/** An armed freeze takes a short sound at its height, and a long one once its pitches are known. */
bool Freezer::isReadyToCapture() const
{
    if (!synthesis || 2 * numSoundingTicks < tickEnergies.size())
        return false;
    return !isArmed || numSoundingTicks >= input.lengthInTicks() ||
           (input.hasFaded() && wetEnergy(0) < wetEnergy(1));
}

void Freezer::tick()
{
    if (isWanted)
        synthesis.take();
    measureLastTick();
    if (phase == Phase::fadingIn && position >= fadeInStart + synthesis->fadeOutGains.size())
        phase = Phase::holding;
    else if (phase == Phase::holding && !isWanted)
        phase = Phase::releasing;
    else if (phase == Phase::endingLastFrame && position >= frameStart + frameSamples)
        phase = Phase::idle;

    if (isMakingFrames() && ++ticksIntoFrame < hopSamples / tickSamples)
        continueFrame();
    else
        startFrame();
}

void Freezer::startFrame()
{
    const auto isHeld = phase == Phase::fadingIn || phase == Phase::holding;
    isArmed = isArmed && !isHeld;
    isCapturing = isWanted && !isHeld && isReadyToCapture();
    if (isCapturing)
    {
        phase = Phase::fadingIn;
        fadeInStart = position + leadSamples;
        octaveGains.fill(levelCorrectionGain());
    }
    else if (phase == Phase::releasing)
        fadeOctaves();

    if (isMakingFrames())
    {
        frameStart = position + leadSamples;
        ticksIntoFrame = 0;
    }
}

void Freezer::continueFrame()
{
    auto& spectrum = synthesis->spectrum;
    const auto step = ticksIntoFrame - 1;
    if (step < numChannels && isCapturing)
    {
        spectrum.capture(step, history[step], frameStart - leadSamples - frameSamples);
        if (step < input.numSends())
            synthesis->inputSpectrum.analyse(input, step);
    }
    else if (step == numChannels && isCapturing)
        spectrum.chooseTones(synthesis->inputSpectrum.tones(frameSamples));
    else if (step == numChannels + 1)
        spectrum.rotatePhases(frameStart, octaveGains);
    else if (step > numChannels + 1 && step < ticksToMakeFrame(numChannels))
    {
        const auto channel = step - numChannels - 2;
        if (isCapturing)
            spectrum.extractTones(channel);
        spectrum.addFrame(channel, synthesis->overlapAdd[channel], frameStart);
    }
}

/** The gain that brings the captured level to the present one. The capture window is centred half a
    frame in the past, where a decaying sound was louder. Any other change is the beating of notes,
    which goes on in the frozen sound. */
float Freezer::levelCorrectionGain() const
{
    if (isArmed || input.isSustained())
        return 1;

    const auto numTicks = tickEnergies.size();
    double captured = 0, weights = 0;
    for (size_t i = 0; i < numTicks; ++i)
    {
        const auto energy = tickEnergies[(position / tickSamples + i) % numTicks];
        const auto weight =
            square(square(synthesis->spectrum.window()[i * tickSamples + tickSamples / 2]));
        captured += weight * energy;
        weights += weight;
    }

    const auto change = wetEnergy(0) / (captured / weights);
    const auto fastestFall = dbToPower(
        -60 * largestFallSeconds / std::max(releaseSeconds[middleOctave], shortestReleaseSeconds));
    return static_cast<float>(std::sqrt(std::clamp(change, fastestFall, largestPowerCorrection)));
}

void Freezer::fadeOctaves()
{
    const auto hopSeconds = static_cast<double>(hopSamples) / rate;
    for (size_t octave = 0; octave < numOctaves; ++octave)
        octaveGains[octave] *= static_cast<float>(
            dbToGain(-60 * hopSeconds / std::max(releaseSeconds[octave], shortestReleaseSeconds)));

    if (std::ranges::max(octaveGains) < lastReleaseGain)
        phase = Phase::endingLastFrame;
}

void Freezer::process(const AudioBlock& sends, const AudioBlock& wet, size_t count)
{
    input.write(sends, count);
    for (size_t c = 0; c < numChannels; ++c)
    {
        auto* samples = wet[c];
        if (phase == Phase::holding)
            std::fill_n(samples, count, 0.0f);
        else if (phase == Phase::fadingIn && position >= fadeInStart)
            for (size_t n = 0; n < count; ++n)
                samples[n] *= synthesis->fadeOutGains[position - fadeInStart + n];

        if (phase != Phase::idle)
            synthesis->overlapAdd[c].forEach(position, count,
                                             [samples](float& made, size_t n)
                                             {
                                                 samples[n] += made;
                                                 made = 0;
                                             });
        history[c].write(position, samples, count);
    }
    position += count;
}
} // namespace tailfit
