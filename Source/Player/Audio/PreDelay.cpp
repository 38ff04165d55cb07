#include "Player/Audio/PreDelay.h"

#include "Dsp/Maths.h"
#include "Model/NoteLengths.h"

namespace tailfit
{
namespace
{
/** The crossfade from one delay time to the next. A shorter one clicks, and a longer one plays both
    delays for longer. */
constexpr double tapFadeSeconds = 0.03;
} // namespace

PreDelay::PreDelay(double sampleRate, size_t numChannels)
    : rate(sampleRate), fadeLength(toSamples(tapFadeSeconds, sampleRate)),
      lines(numChannels, SampleRing(toSamples(longestPreDelaySeconds, sampleRate) + tickSamples))
{
    reset();
}

void PreDelay::setSeconds(double seconds)
{
    wantedDelay = toSamples(std::min(seconds, longestPreDelaySeconds), rate);
}

void PreDelay::reset()
{
    for (auto& line : lines)
        line.clear();
    position = lines.front().capacity();
    delay = wantedDelay;
    fadePosition = fadeLength;
}

void PreDelay::process(const AudioBlock& audio, size_t count)
{
    if (fadePosition == fadeLength && delay != wantedDelay)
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
        if (delay > 0)
            lines[c].read(position - delay, samples, count);
        lines[c].forEach(position - earlierDelay, fading,
                         [&](float earlier, size_t n)
                         {
                             const auto x = static_cast<float>(fadePosition + n) /
                                            static_cast<float>(fadeLength);

                             // The crossfade follows the smoothstep curve.
                             samples[n] = earlier + x * x * (3 - 2 * x) * (samples[n] - earlier);
                         });
    }
    fadePosition += fading;
    position += count;
}
} // namespace tailfit
