#include "Player/Audio/PreDelay.h"

#include "Dsp/Maths.h"
#include "Model/NoteLengths.h"

#include <utility>

namespace tailfit
{
namespace
{
/** The crossfade from one delay time to the next. A shorter one clicks, and a longer one plays both
    delays for longer. */
constexpr double tapFadeSeconds = 0.03;

size_t lineDelayAt(double sampleRate)
{
    return toSamples(infoOf(Control::preDelay).maximum / 1000.0, sampleRate);
}
} // namespace

PreDelay::Extension::Extension(const Reserve::Format& format)
    : lines(format.numChannels, SampleRing(toSamples(longestPreDelaySeconds, format.sampleRate) -
                                           lineDelayAt(format.sampleRate) + tickSamples))
{
}

PreDelay::PreDelay(double sampleRate, size_t numChannels)
    : rate(sampleRate), lineDelay(lineDelayAt(sampleRate)),
      fadeLength(toSamples(tapFadeSeconds, sampleRate)),
      lines(numChannels, SampleRing(lineDelay + tickSamples)), extension({sampleRate, numChannels})
{
    reset();
}

size_t PreDelay::delayFor(double seconds) const
{
    return toSamples(std::min(seconds, longestPreDelaySeconds), rate);
}

void PreDelay::allocateFor(double seconds)
{
    if (delayFor(seconds) > lineDelay)
        extension.takeOrMake();
}

void PreDelay::setSeconds(double seconds)
{
    wantedDelay = delayFor(seconds);
}

void PreDelay::reset()
{
    for (auto& line : lines)
        line.clear();
    if (std::exchange(isExtended, false))
        for (auto& line : extension->lines)
            line.clear();
    extensionFadePosition = 0;
    position = delayFor(longestPreDelaySeconds);
    delay = wantedDelay;
    fadePosition = fadeLength;
}

/** It follows the smoothstep curve. */
float PreDelay::fadeInGain(size_t samplesIntoFade) const
{
    const auto x = static_cast<float>(samplesIntoFade) / static_cast<float>(fadeLength);
    return x * x * (3 - 2 * x);
}

/** A new extension fades in, since it starts in the middle of the sound. */
void PreDelay::feedExtension(size_t channel, size_t count)
{
    std::array<float, tickSamples> samples{};
    lines[channel].read(position - lineDelay, samples.data(), count);
    for (size_t n = 0; n < std::min(count, fadeLength - extensionFadePosition); ++n)
        samples[n] *= fadeInGain(extensionFadePosition + n);
    extension->lines[channel].write(position - lineDelay, samples.data(), count);
}

void PreDelay::readTap(size_t channel, size_t tapDelay, float* samples, size_t count) const
{
    if (tapDelay <= lineDelay)
        lines[channel].read(position - tapDelay, samples, count);
    else if (isExtended)
        extension->lines[channel].read(position - tapDelay, samples, count);
    else
        std::fill_n(samples, count, 0.0f);
}

void PreDelay::process(const AudioBlock& audio, size_t count)
{
    if (fadePosition == fadeLength && delay != wantedDelay)
    {
        earlierDelay = delay;
        delay = wantedDelay;
        fadePosition = 0;
    }
    if (delay > lineDelay && !isExtended)
    {
        extension.take();
        isExtended = static_cast<bool>(extension);
    }

    const auto fading = std::min(count, fadeLength - fadePosition);
    for (size_t c = 0; c < lines.size(); ++c)
    {
        auto* samples = audio[c];
        lines[c].write(position, samples, count);
        if (isExtended)
            feedExtension(c, count);
        if (delay > 0)
            readTap(c, delay, samples, count);
        if (fading > 0)
        {
            std::array<float, tickSamples> earlier{};
            readTap(c, earlierDelay, earlier.data(), fading);
            for (size_t n = 0; n < fading; ++n)
                samples[n] = earlier[n] + fadeInGain(fadePosition + n) * (samples[n] - earlier[n]);
        }
    }
    fadePosition += fading;
    if (isExtended)
        extensionFadePosition = std::min(extensionFadePosition + count, fadeLength);
    position += count;
}
} // namespace tailfit
