#include "Playback/PartsMixing.h"

#include "Analysis/Onset.h"
#include "Dsp/Advance.h"
#include "Dsp/Interpolation.h"
#include "Dsp/Maths.h"
#include "Playback/Levelling.h"
#include "Playback/Placement.h"

namespace tailfit
{
namespace
{
/** A shortened tail fades over this share of its length. A shorter fade is heard as a gate, and a
    longer one changes the decay that is heard first. */
constexpr double shorteningFadeShare = 2.0 / 3;

/** Returns the energy of all channels around each multiple of the hop. */
std::vector<double> blockEnergies(const Signal& signal, size_t hop, size_t numBlocks)
{
    std::vector<double> energies(numBlocks, 1e-100);
    for (const auto& channel : signal.channels)
        for (size_t n = 0; n < channel.size(); ++n)
            energies[(n + hop / 2) / hop] += square<double>(channel[n]);
    return energies;
}

Signal blendSignals(const Signal& from, const Signal& to, double amount)
{
    // Shorter blocks follow the likeness of the two more closely, but modulate the bass. The limit
    // matters only where they cancel.
    constexpr double blockSeconds = 0.01, mostGain = 2;

    Signal sum{to.sampleRate, {}};
    addScaled(sum, from, 1 - amount);
    addScaled(sum, to, amount);

    const auto hop = std::max<size_t>(toSamples(blockSeconds, sum.sampleRate), 1);
    const auto numBlocks = sum.numSamples() / hop + 2;
    const auto first = blockEnergies(from, hop, numBlocks),
               last = blockEnergies(to, hop, numBlocks);
    auto gains = blockEnergies(sum, hop, numBlocks);
    for (size_t i = 0; i < numBlocks; ++i)
        gains[i] = std::min(std::sqrt(std::lerp(first[i], last[i], amount) / gains[i]), mostGain);
    for (auto& channel : sum.channels)
        for (size_t n = 0; n < channel.size(); ++n)
            channel[n] *= static_cast<float>(
                interpolateTable(gains, static_cast<double>(n) / static_cast<double>(hop)));
    return sum;
}

bool isSilentChannel(const ResponseParts& parts, size_t channel)
{
    return peakMagnitude(parts.reverberant.signal.channels[channel]) == 0 &&
           peakMagnitude(parts.direct.channels[channel]) == 0;
}

/** Removes the first samples of a signal, and returns them. */
Signal takeFront(Signal& signal, size_t count)
{
    Signal front{signal.sampleRate, {}};
    for (auto& channel : signal.channels)
    {
        const auto end = channel.begin() + static_cast<ptrdiff_t>(std::min(count, channel.size()));
        front.channels.emplace_back(channel.begin(), end);
        channel.erase(channel.begin(), end);
    }
    return front;
}
} // namespace

void addScaled(Signal& sum, const Signal& signal, double gain)
{
    const auto length = std::max(sum.numSamples(), signal.numSamples());
    sum.channels.resize(std::max(sum.numChannels(), signal.numChannels()));
    for (auto& channel : sum.channels)
        channel.resize(length);
    for (size_t c = 0; c < signal.numChannels(); ++c)
        for (size_t n = 0; n < signal.numSamples(); ++n)
            sum.channels[c][n] += static_cast<float>(gain) * signal.channels[c][n];
}

bool hasSilentChannel(const ResponseParts& parts)
{
    for (size_t c = 0; c < parts.direct.numChannels(); ++c)
        if (isSilentChannel(parts, c))
            return true;
    return false;
}

void fillSilentChannels(ResponseParts& parts, ResponseParts drawn)
{
    delayParts(drawn, parts.onsetSeconds - drawn.onsetSeconds);
    for (size_t c = 0; c < std::min(parts.direct.numChannels(), drawn.direct.numChannels()); ++c)
        if (!isSilentChannel(parts, c))
            for (auto* signal : {&drawn.reverberant.signal, &drawn.direct})
                std::ranges::fill(signal->channels[c], 0.0f);
    addScaled(parts.reverberant.signal, drawn.reverberant.signal, 1);
    addScaled(parts.direct, drawn.direct, 1);
}

void cutOffAt(Signal& signal, double seconds)
{
    for (auto& channel : signal.channels)
        channel.resize(std::min(channel.size(), toSamples(seconds, signal.sampleRate)));
}

void fadeOutBy(ResponseParts& parts, double limitSeconds)
{
    auto& signal = parts.reverberant.signal;
    if (signal.seconds() < limitSeconds - leadSeconds)
        return;

    cutOffAt(signal, limitSeconds);
    const auto length = signal.numSamples();
    std::vector<float> gains(toSamples(shorteningFadeShare * limitSeconds, signal.sampleRate));
    for (size_t n = 0; n < gains.size(); ++n)
        gains[n] = static_cast<float>(
            square(sineRise(static_cast<double>(n), 0, static_cast<double>(gains.size()))));
    for (auto& channel : signal.channels)
        for (size_t n = 0; n < gains.size(); ++n)
            channel[length - 1 - n] *= gains[n];
}

void delayParts(ResponseParts& parts, double seconds)
{
    const auto rate = parts.reverberant.signal.sampleRate;
    const auto count = toSamples(seconds, rate);
    for (auto* signal : {&parts.reverberant.signal, &parts.direct})
        for (auto& channel : signal->channels)
            channel.insert(channel.begin(), signal->numSamples() > 0 ? count : 0, 0);
    parts.onsetSeconds += static_cast<double>(count) / rate;
}

void shiftParts(ResponseParts& parts, double seconds, double sourceRate)
{
    // Above this, resamplers and the model's bands fall off anyway.
    constexpr double keptShareOfRate = 0.425;

    const auto rate = parts.reverberant.signal.sampleRate;
    const auto count = toSamples(-seconds, rate);
    if (count == 0)
        return delayParts(parts, seconds);
    for (auto* signal : {&parts.reverberant.signal, &parts.direct})
        if (signal->numSamples() > 0)
            advanceResponse(*signal, count, keptShareOfRate * std::min(rate, sourceRate));
    parts.onsetSeconds -= static_cast<double>(count) / rate;
}

ResponseParts placeAfterPreDelay(ResponseParts parts, const ResponseRequest& request)
{
    const auto missingLeadSeconds = std::max(leadSeconds - parts.onsetSeconds, 0.0);
    delayParts(parts, missingLeadSeconds);
    const auto preDelaySeconds = parts.onsetSeconds - leadSeconds;
    const auto count = toSamples(preDelaySeconds, parts.reverberant.signal.sampleRate);
    const auto before = takeFront(parts.reverberant.signal, count);
    const auto directBefore = takeFront(parts.direct, count);
    parts.onsetSeconds = leadSeconds;

    parts = placeSource(std::move(parts), request);
    delayParts(parts, preDelaySeconds);
    addScaled(parts.reverberant.signal, before, 1);
    addScaled(parts.direct, directBefore, 1);
    shiftParts(parts, -missingLeadSeconds, request.room->model().sampleRate);
    return parts;
}

void mergeDirectSound(ResponseParts& parts)
{
    addScaled(parts.reverberant.signal, parts.direct, 1);
    for (auto& channel : parts.direct.channels)
        channel.clear();
}

ResponseParts crossfadeParts(ResponseParts from, const ResponseParts& to, double amount)
{
    const auto loudnessOf = [](const ResponseParts& parts)
    { return pinkLoudness(parts.reverberant.signal, parts.reverberant.layout) + 1e-24; };
    const auto ratio = std::sqrt(loudnessOf(to) / loudnessOf(from));
    const auto fromGain = sineRise(1 - amount, 0, 1) * std::pow(ratio, amount);
    const auto toGain = sineRise(amount, 0, 1) * std::pow(ratio, amount - 1);

    for (auto* signal : {&from.reverberant.signal, &from.direct})
        for (auto& channel : signal->channels)
            for (auto& sample : channel)
                sample *= static_cast<float>(fromGain);
    addScaled(from.reverberant.signal, to.reverberant.signal, toGain);
    addScaled(from.direct, to.direct, toGain);
    from.mixingSeconds = std::lerp(from.mixingSeconds, to.mixingSeconds, amount);
    from.onsetSeconds = std::min(from.onsetSeconds, to.onsetSeconds);
    return from;
}

ResponseParts blendParts(const ResponseParts& from, const ResponseParts& to, double amount)
{
    return {{blendSignals(from.reverberant.signal, to.reverberant.signal, amount),
             to.reverberant.layout},
            blendSignals(from.direct, to.direct, amount),
            std::lerp(from.mixingSeconds, to.mixingSeconds, amount),
            std::lerp(from.onsetSeconds, to.onsetSeconds, amount)};
}
} // namespace tailfit
