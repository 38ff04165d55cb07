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

/** Positions start at a whole tick, with room for the longest delay before them. */
uint64_t PreDelay::firstPosition() const
{
    return (delayFor(longestPreDelaySeconds) / tickSamples + 1) * tickSamples;
}

void PreDelay::allocateFor(double seconds)
{
    if (delayFor(seconds) > lineDelay)
        extension.make();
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
    position = firstPosition();
    delay = wantedDelay;
    fadePosition = fadeLength;
}

/** A long delay starts only at a tick, so that the size of the blocks makes no difference. */
bool PreDelay::canPlay(size_t tapDelay) const
{
    return tapDelay <= lineDelay ||
           (isExtended && position - position % tickSamples - tapDelay >= extensionStart);
}

void PreDelay::feedExtension(size_t channel, size_t count)
{
    std::array<float, tickSamples> samples{};
    lines[channel].read(position - lineDelay, samples.data(), count);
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
    if (std::max(delay, wantedDelay) > lineDelay && !isExtended)
    {
        // Until sound has passed the end of the line, the empty extension lacks nothing.
        extension.take();
        isExtended = static_cast<bool>(extension);
        extensionStart = position - lineDelay > firstPosition() ? position - lineDelay : 0;
    }
    if (fadePosition == fadeLength && delay != wantedDelay && canPlay(wantedDelay))
    {
        earlierDelay = delay;
        delay = wantedDelay;
        fadePosition = 0;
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
            {
                // The crossfade follows the smoothstep curve.
                const auto x =
                    static_cast<float>(fadePosition + n) / static_cast<float>(fadeLength);
                samples[n] = earlier[n] + x * x * (3 - 2 * x) * (samples[n] - earlier[n]);
            }
        }
    }
    fadePosition += fading;
    position += count;
}
} // namespace tailfit
