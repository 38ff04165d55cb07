#include "Player/Audio/PreDelay.h"

#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
constexpr double longestPreDelaySeconds = 2;

/** The crossfade from one delay time to the next. A shorter one clicks, and a longer one plays both
    delays for longer. */
constexpr double tapFadeSeconds = 0.03;

/** Reads a name such as "1/8", "1/8t" (triplet) or "1/8d" (dotted) as a number of quarter notes. */
double beatsInNote(std::string_view name)
{
    double division = 0;
    for (const auto letter : name.substr(2))
        if (letter >= '0' && letter <= '9')
            division = 10 * division + (letter - '0');
    return 4 / division * (name.ends_with('t') ? 2.0 / 3 : name.ends_with('d') ? 1.5 : 1);
}
} // namespace

double preDelaySeconds(const Controls& controls, double beatsPerMinute)
{
    if (!controls.isOn(Control::preDelaySync))
        return controls[Control::preDelay] / 1000.0;

    const auto choice = static_cast<size_t>(controls[Control::preDelaySync]);
    const auto beats = beatsInNote(infoOf(Control::preDelaySync).choices[choice]);
    return std::min(beats * 60 / beatsPerMinute, longestPreDelaySeconds);
}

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
