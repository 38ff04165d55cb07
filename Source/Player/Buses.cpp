#include "Player/Buses.h"

#include "Dsp/Error.h"
#include "Head/InputFilters.h"
#include "Space/Channels.h"
#include "Space/Directions.h"
#include "Space/Harmonics.h"

#include <algorithm>
#include <numbers>

namespace tailfit
{
namespace
{
constexpr float halfPowerGain = std::numbers::sqrt2_v<float> / 2;
constexpr double lowestSampleRate = 8000, highestSampleRate = 768000;

/** Early sound follows an Ambisonic input up to the third order. Each send takes about 1 MB. */
constexpr size_t mostPlacedHarmonics = 16;

/** Each takes a send, and there are at most mostBusChannels of those. */
constexpr size_t mostHeardChannels = 32;

void checkSetup(const Setup& setup)
{
    if (!(setup.sampleRate >= lowestSampleRate && setup.sampleRate <= highestSampleRate))
        throw Error("the sample rate must be from 8 to 768 kHz");

    for (const auto& layout : {setup.input, setup.output})
        if (!isPlayable(layout) && !(layout.as<Sensors>() && layout != setup.input))
            throw Error("audio cannot be played as " + layoutName(layout) +
                        ", which describes only responses");

    if (setup.input != Layout::mono && setup.input != Layout::stereo &&
        setup.input != setup.output && !needsHead(setup))
        throw unplayable(setup);
}

bool hasMiddleSpeaker(const Layout& layout)
{
    return std::ranges::count(speakersOf(layout), SpeakerSide::middle, &Speaker::side) > 0;
}

size_t sendOf(const Speaker& speaker)
{
    return speaker.side() == SpeakerSide::left    ? Buses::leftSend
           : speaker.side() == SpeakerSide::right ? Buses::rightSend
                                                  : Buses::centreSend;
}

/** Encodes the input as Ambisonics, with mono straight ahead and stereo at the usual speaker
    angles. */
std::vector<MixEntry> ambisonicEncoding(size_t numInputs, const Layout& output)
{
    std::vector<MixEntry> entries;
    for (size_t c = 0; c < numInputs; ++c)
    {
        const auto azimuth = numInputs == 1 ? 0
                             : c == 0       ? stereoAzimuthDegrees
                                            : -stereoAzimuthDegrees;
        const auto gains = encodingGains(output, directionAt(azimuth));
        for (size_t channel = 0; channel < gains.size(); ++channel)
            entries.push_back(
                {c, channel, static_cast<float>(gains[channel] / static_cast<double>(numInputs))});
    }
    return entries;
}

std::vector<MixEntry> monoToEvery(size_t numInputs, size_t numOutputs)
{
    std::vector<MixEntry> entries;
    for (size_t from = 0; from < numInputs; ++from)
        for (size_t to = 0; to < numOutputs; ++to)
            entries.push_back({from, to, 1 / static_cast<float>(numInputs)});
    return entries;
}

std::vector<MixEntry> dryMix(const Layout& input, const Layout& output)
{
    if (output.as<Sensors>())
        return monoToEvery(numChannelsOf(input), numChannelsOf(output));
    if (input != output && isAmbisonic(output))
        return ambisonicEncoding(numChannelsOf(input), output);
    if (input == Layout::stereo && output == Layout::mono)
        return {{0, 0, 0.5f}, {1, 0, 0.5f}};
    if (const auto centre = channelWith(SpeakerRole::centre, output);
        centre && input == Layout::mono)
        return {{0, *centre}};

    const auto [left, right] = frontPairOf(output);
    if (input == Layout::mono && output != Layout::mono)
    {
        const auto gain = numChannelsOf(output) == 2 ? 1 : halfPowerGain;
        return {{0, left, gain}, {0, right, gain}};
    }
    if (input == Layout::stereo)
        return {{0, left}, {1, right}};

    std::vector<MixEntry> entries;
    for (size_t c = 0; c < numChannelsOf(input); ++c)
        entries.push_back({c, c});
    return entries;
}

/** With these gains, the reverb from a level-normalised response is as loud as the dry sound. */
std::vector<MixEntry> sendMix(const Layout& input, const Layout& output)
{
    if (isAmbisonic(input))
        return {{0, 0, static_cast<float>(1 / harmonicChannel(input, 0).gain)}};
    if (input == Layout::mono)
        return {{0, 0, speakersOf(output).size() > 2 ? halfPowerGain : 1}};
    if (output == Layout::mono || isAmbisonic(output) || output.as<Sensors>())
        return dryMix(input, Layout::mono);

    std::vector<MixEntry> entries;
    const auto addEntry = [&](size_t channel, size_t side, float gain)
    {
        entries.push_back({channel, side, gain});
        if (hasMiddleSpeaker(output))
            entries.push_back({channel, Buses::centreSend, gain / 2});
    };

    const auto speakers = speakersOf(input);
    for (size_t c = 0; c < speakers.size(); ++c)
    {
        if (speakers[c].side() == SpeakerSide::middle)
            for (const auto side : {Buses::leftSend, Buses::rightSend})
                addEntry(c, side, halfPowerGain);
        else if (speakers[c].role != SpeakerRole::lfe)
            addEntry(c, sendOf(speakers[c]), 1);
    }
    return entries;
}

std::vector<size_t> placedInputsOf(const Layout& input)
{
    std::vector<size_t> channels;
    if (isAmbisonic(input))
        for (size_t c = 1; c < std::min(numChannelsOf(input), mostPlacedHarmonics); ++c)
            channels.push_back(c);

    const auto speakers = speakersOf(input);
    for (size_t c = 0; c < speakers.size() && speakers.size() > 2; ++c)
        if (speakers[c].role != SpeakerRole::lfe)
            channels.push_back(c);
    return channels;
}
} // namespace

bool needsHead(const Setup& setup)
{
    return setup.output == Layout::stereo && numChannelsOf(setup.input) > 2 &&
           numHeardChannels(setup.input) <= mostHeardChannels;
}

Error unplayable(const Setup& setup)
{
    return Error{layoutName(setup.input) + " audio cannot be played as " +
                 layoutName(setup.output) +
                 ": the input must be mono, stereo or the same as the output, unless that is "
                 "binaural"};
}

Buses::Buses(const Setup& setup)
    : input(setup.input), output(setup.output), numInputs(numChannelsOf(input)),
      numOutputs(numChannelsOf(output)), frontOutputs(frontPairOf(output))
{
    checkSetup(setup);
    isOnHead = needsHead(setup);
    if (!isOnHead)
        dry = dryMix(input, output);
    sends = sendMix(input, output);
    numRoomSends = isOnHead && !isAmbisonic(input) ? 2 : 1;
    for (const auto& entry : sends)
        numRoomSends = std::max(numRoomSends, entry.to + 1);

    if (isOnHead)
        for (size_t c = 0; c < numHeardChannels(input); ++c)
            placedInputs.push_back(c);
    else
        placedInputs = placedInputsOf(input);
    numSends = numRoomSends;
    for (const auto channel : placedInputs)
        sends.push_back({channel, numSends++});
}

Layout Buses::responseLayout(bool prefersTrueStereo) const
{
    if (isOnHead)
        return numRoomSends == 1 ? Layout::stereo : Layout::trueStereo;

    const auto isStereoThrough = input == Layout::stereo && output == Layout::stereo;
    return prefersTrueStereo && isStereoThrough ? Layout::trueStereo : output;
}

Routing Buses::routingOf(const Layout& response) const
{
    if (isOnHead)
        return Routing::matrix(numSends, 2);
    if (response == Layout::trueStereo)
        return Routing::matrix(2, 2);

    Routing routing{numSends, numOutputs};
    const auto speakers = speakersOf(output);
    for (size_t c = 0; c < numOutputs; ++c)
        if (speakers.empty() || speakers[c].role != SpeakerRole::lfe)
            routing.routes.push_back({numRoomSends == 1 ? 0 : sendOf(speakers[c]), c, c});
    return routing;
}

std::array<bool, 2> metersOf(const Layout& layout, size_t channel)
{
    const auto speakers = speakersOf(layout);
    const auto side = speakers.empty() ? SpeakerSide::middle : speakers[channel].side();
    return {side != SpeakerSide::right, side != SpeakerSide::left};
}
} // namespace tailfit
