#include "Playback/Shaping.h"

#include "Dsp/Maths.h"
#include "Playback/Levelling.h"

namespace tailfit
{
namespace
{
/** The gate closes over this fraction of its time. */
constexpr double gateFadeFraction = 0.2;

/** The gate never takes longer than this to close. A longer fade softens the gate, and a shorter
    one clicks. */
constexpr double maxGateFadeSeconds = 0.01;

constexpr double directFadeSeconds = 0.001;

/** A response is at least this long before it is filtered, so that the filters can ring out. */
constexpr double filterRingSeconds = 0.1;

double secondsAfterOnset(size_t sample, const ResponseParts& parts)
{
    return static_cast<double>(sample) / parts.reverberant.signal.sampleRate - parts.onsetSeconds;
}

double partGain(const Controls& controls, Control level)
{
    return controls.isOn(level) ? dbToGain(controls[level]) : 0;
}

/** Returns the time-varying gain of the reverberation, up to the point where it equals the
    tail's. */
std::vector<float> earlyGains(const ResponseParts& parts, const Controls& controls, double gain)
{
    const auto early = partGain(controls, Control::early), tail = partGain(controls, Control::tail);
    const auto attack = controls[Control::attack] / 1000.0;
    const auto crossfadeStart = tailFadeStart * parts.mixingSeconds,
               crossfadeEnd = tailFadeEnd * parts.mixingSeconds;
    const auto rate = parts.reverberant.signal.sampleRate;

    std::vector<float> gains(toSamples(parts.onsetSeconds + std::max(attack, crossfadeEnd), rate));
    for (size_t n = 0; n < gains.size(); ++n)
    {
        const auto seconds = secondsAfterOnset(n, parts);
        const auto level =
            std::lerp(early, tail, square(sineRise(seconds, crossfadeStart, crossfadeEnd)));
        const auto rise = attack > 0 ? square(sineRise(seconds, 0, attack)) : 1;
        gains[n] = static_cast<float>(gain * level * rise);
    }
    return gains;
}

/** Applies Early, Tail and Attack to the reverberation of the parts, or to a copy of it. */
void applyLevels(Signal& signal, const ResponseParts& parts, const Controls& controls, double gain)
{
    const auto early = earlyGains(parts, controls, gain);
    const auto tail = static_cast<float>(gain * partGain(controls, Control::tail));
    for (auto& samples : signal.channels)
    {
        const auto numEarly = std::min(early.size(), samples.size());
        for (size_t n = 0; n < numEarly; ++n)
            samples[n] *= early[n];
        for (auto n = numEarly; n < samples.size(); ++n)
            samples[n] *= tail;
    }
}

void applyGate(Signal& signal, double onsetSeconds, const Controls& controls)
{
    if (!controls.isOn(Control::gate))
        return;

    const auto gate = controls[Control::gate] / 1000.0;
    const auto endSeconds = onsetSeconds + gate;
    const auto fadeSeconds = std::min(gateFadeFraction * gate, maxGateFadeSeconds);
    const auto end = toSamples(endSeconds, signal.sampleRate);
    const auto start = toSamples(endSeconds - fadeSeconds, signal.sampleRate);

    // A reversed sound that is shorter than its note starts late, so that it peaks on the beat.
    const auto fillsNote = controls.isOn(Control::gateSync) && controls.isOn(Control::reverse);
    for (auto& channel : signal.channels)
    {
        channel.resize(fillsNote ? end : std::min(end, channel.size()));
        for (auto n = start; n < channel.size(); ++n)
            channel[n] *= static_cast<float>(square(
                sineRise(static_cast<double>(end - n), 0, static_cast<double>(end - start))));
    }
}

/** Returns the gain that makes what Early, Tail and Gate leave as loud as it is without Attack. */
double attackMakeUpGain(const ResponseParts& parts, const Controls& controls)
{
    if (controls[Control::attack] == 0)
        return 1;

    const auto loudnessWith = [&](float attack)
    {
        auto signal = parts.reverberant.signal;
        applyGate(signal, parts.onsetSeconds, controls);
        applyLevels(signal, parts, Controls(controls).set(Control::attack, attack), 1);
        return pinkLoudness(signal, parts.reverberant.layout);
    };
    const auto faded = loudnessWith(controls[Control::attack]);
    return faded > 1e-24 ? std::sqrt(loudnessWith(0) / faded) : 1;
}

/** Returns the length without the part more than 60 dB down. */
size_t audibleSamples(const Signal& signal)
{
    std::vector<double> remaining(signal.numSamples() + 1);
    for (auto n = signal.numSamples(); n-- > 0;)
    {
        remaining[n] = remaining[n + 1];
        for (const auto& channel : signal.channels)
            remaining[n] += square<double>(channel[n]);
    }

    auto count = signal.numSamples();
    while (count > 1 && remaining[count - 1] < remaining.front() * dbToPower(-60))
        --count;
    return count;
}

void gateAndFilter(Signal& signal, double onsetSeconds, const Controls& controls, ToneStage stage)
{
    const auto length = signal.numSamples();
    applyGate(signal, onsetSeconds, controls);
    if (signal.numSamples() < length)
    {
        const auto ringing = toSamples(toneRingSeconds(controls), signal.sampleRate);
        for (auto& channel : signal.channels)
            channel.resize(channel.size() + ringing);
    }
    applyTone(signal, controls, stage);
}

/** Unless the response is gated, its inaudible end is dropped, because it would only be heard as a
    delay. */
void filterAndReverse(Signal& signal, double onsetSeconds, const Controls& controls,
                      ToneStage stage)
{
    const auto length = signal.numSamples();
    const auto filtered = [&](Signal copy, ToneStage wanted)
    {
        applyTone(copy, controls, wanted);
        applyGate(copy, onsetSeconds, controls);
        return copy;
    };

    auto whole = filtered(signal, ToneStage::whole);
    const auto isGated = whole.numSamples() < length || controls.isOn(Control::gateSync);
    const auto count = isGated ? whole.numSamples() : audibleSamples(whole);
    signal = stage == ToneStage::whole ? std::move(whole) : filtered(std::move(signal), stage);
    for (auto& channel : signal.channels)
    {
        channel.resize(count);
        std::reverse(channel.begin(), channel.end());
    }
}
} // namespace

void separateDirectSound(ResponseParts& parts, size_t channel, double endSeconds)
{
    auto& samples = parts.reverberant.signal.channels[channel];
    const auto rate = parts.reverberant.signal.sampleRate;
    const auto count = std::min(
        toSamples(parts.onsetSeconds + endSeconds + directFadeSeconds, rate), samples.size());
    for (auto& direct : parts.direct.channels)
        direct.resize(std::max(direct.size(), count));

    for (size_t n = 0; n < count; ++n)
    {
        const auto kept = square(
            sineRise(secondsAfterOnset(n, parts), endSeconds, endSeconds + directFadeSeconds));
        parts.direct.channels[channel][n] += static_cast<float>((1 - kept) * samples[n]);
        samples[n] *= static_cast<float>(kept);
    }
}

Response shape(ResponseParts parts, const Controls& controls, double gain, AttackMakeUp makeUp,
               ToneStage stage)
{
    const auto lostDb = gainToDb(attackMakeUpGain(parts, controls));
    applyLevels(parts.reverberant.signal, parts, controls,
                gain * dbToGain(makeUp.share * std::min(lostDb, makeUp.mostDb)));
    auto response = std::move(parts.reverberant);
    auto& signal = response.signal;
    const auto direct = static_cast<float>(gain * partGain(controls, Control::direct));

    const auto isFiltered = changesTone(controls) || controls.isOn(Control::monoBass);
    const auto length =
        std::max({signal.numSamples(), parts.direct.numSamples(),
                  isFiltered ? toSamples(parts.onsetSeconds - leadSeconds + filterRingSeconds,
                                         signal.sampleRate)
                             : 0});

    for (size_t c = 0; c < signal.numChannels(); ++c)
    {
        auto& samples = signal.channels[c];
        samples.resize(length);
        for (size_t n = 0; n < parts.direct.numSamples(); ++n)
            samples[n] += direct * parts.direct.channels[c][n];
    }

    applyWidth(response, controls);
    if (controls.isOn(Control::reverse))
        filterAndReverse(signal, parts.onsetSeconds, controls, stage);
    else
        gateAndFilter(signal, parts.onsetSeconds, controls, stage);
    return response;
}
} // namespace tailfit
