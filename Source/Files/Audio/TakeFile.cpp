#include "Files/Audio/TakeFile.h"

#include "Dsp/Error.h"
#include "Files/Audio/LayoutMarks.h"
#include "Files/Audio/LayoutWords.h"
#include "Files/Text.h"
#include "Model/ParseDouble.h"

#include <algorithm>
#include <cmath>

namespace tailfit
{
namespace
{
void addTrack(TakeFile& take, const AudioReader& reader, size_t track)
{
    const auto& info = reader.info();
    const auto first = take.channels.size();
    take.channels.resize(first + info.numChannels);
    for (size_t index = 0; index < info.numChannels; ++index)
        take.channels[first + reader.channelOrder()[index]] = {track, index, info.sampleRate};
    take.seconds =
        std::max(take.seconds,
                 info.numSamples ? static_cast<double>(*info.numSamples) / info.sampleRate : noEnd);
}

bool saysMatrixed(const AudioInfo& info)
{
    for (const auto& layout :
         {layoutInComment(info.description), info.layoutOfTrackNames,
          LayoutWords::ofDescription(info.description).layoutFor(info.numChannels)})
        if (layout && numChannelsOf(*layout) == info.numChannels)
            return layout->as<Ambisonics>() != nullptr || *layout == Layout::midSide;
    return info.markedFuma;
}

/** A number is a place, even if another channel has it as its name. Case does not matter. */
std::vector<size_t> channelsCalled(const std::vector<TakeFile::Channel>& channels,
                                   std::string_view text)
{
    const auto number = parseDouble(text);
    std::vector<size_t> found;
    for (size_t c = 0; c < channels.size() && !text.empty(); ++c)
    {
        if (number == static_cast<double>(c + 1))
            return {c};
        if (toLowerCase(channels[c].name) == toLowerCase(text))
            found.push_back(c);
    }
    return found;
}

uint64_t sampleAtTime(const AudioReader& reader, double seconds)
{
    return static_cast<uint64_t>(std::round(std::min(seconds * reader.info().sampleRate, 1e18)));
}
} // namespace

TakeFile::TakeFile(const std::filesystem::path& file) : path(file)
{
    const AudioReader main(path);
    const auto& info = main.info();
    if (info.numTracks == 1)
        addTrack(*this, main, 0);
    for (size_t track = 0; info.numTracks > 1 && track < info.numTracks; ++track)
        try
        {
            addTrack(*this, AudioReader(path, track), track);
        }
        catch (const Error&)
        {
            continue; // An empty or damaged track does not spoil the others, such as the main one.
        }
    if (channels.size() > limits::maxChannels)
        throw Error(inQuotes(path) + " has " + counted(channels.size(), "channel") +
                    " in its tracks, and the limit is " + std::to_string(limits::maxChannels));

    auto bytes = OpenFile::forReading(path);
    const auto chunks = readBroadcastChunks(bytes);
    stamp = chunks.empty() ? info.cameraTime : timeStampOf(chunks, info.sampleRate);
    const auto names = trackNamesOf(chunks, channels.size());
    for (size_t c = 0; c < channels.size(); ++c)
        channels[c].name = names[c];

    isMatrixed = info.numTracks == 1 && saysMatrixed(info);
}

std::vector<size_t> TakeFile::findChannels(std::string_view text) const
{
    const auto plus =
        channelsCalled(channels, text).empty() ? text.find('+') : std::string_view::npos;
    std::vector parts{text.substr(0, plus)};
    if (plus != std::string_view::npos)
        parts.push_back(text.substr(plus + 1));

    std::vector<size_t> found;
    for (const auto part : parts)
    {
        const auto called = channelsCalled(channels, part);
        if (called.size() != 1)
            throw Error(
                (called.empty() ? "it has no channel '" : "it has more than one channel '") +
                oneLine(part) + "': " + listOfChannels());
        found.push_back(called.front());
    }
    if (channels[found.front()].sampleRate != channels[found.back()].sampleRate)
        throw Error("its channels " + oneLine(text) +
                    " differ in sample rate, so they are no pair");
    return found;
}

std::string TakeFile::listOfChannels() const
{
    if (std::ranges::all_of(channels, [](const auto& channel) { return channel.name.empty(); }))
        return channels.size() == 1
                   ? "its only channel is 1, with no name"
                   : "its channels are 1 to " + std::to_string(channels.size()) + ", with no names";

    std::string list;
    for (size_t c = 0; c < channels.size(); ++c)
        list += (c == 0 ? "" : ", ") + std::to_string(c + 1) +
                (channels[c].name.empty() ? "" : " '" + channels[c].name + "'");
    return (channels.size() == 1 ? "its only channel is " : "its channels are ") + list;
}

TakeReader::TakeReader(const TakeFile& take, const std::vector<size_t>& wanted)
{
    for (const auto c : wanted)
    {
        const auto& channel = channels.emplace_back(take.channels.at(c));
        const auto& info =
            tracks.try_emplace(channel.track, take.path, channel.track).first->second.info();
        if (channel.index >= info.numChannels || channel.sampleRate != info.sampleRate)
            throw Error(inQuotes(take.path) + " has changed since it was opened");
    }
}

bool TakeReader::approach(double seconds)
{
    constexpr uint64_t stepSamples = 1 << 14;
    auto isThere = true;
    Signal skipped;
    for (auto& [track, reader] : tracks)
    {
        const auto target = sampleAtTime(reader, seconds);
        if (soughtSeconds != seconds && reader.position() != target)
            reader.seekBefore(target);
        if (reader.read(skipped, std::min(target - reader.position(), stepSamples)) > 0)
            isThere = false;
    }
    soughtSeconds = isThere ? std::nullopt : std::optional(seconds);
    return isThere;
}

std::vector<Signal> TakeReader::readUntil(double seconds)
{
    std::vector<Signal> read(channels.size());
    Signal block;
    for (auto& [track, reader] : tracks)
    {
        const auto end = sampleAtTime(reader, seconds);
        std::vector<size_t> wanted;
        for (const auto& channel : channels)
            if (channel.track == track)
                wanted.push_back(channel.index);
        reader.read(block, end - std::min(reader.position(), end), wanted);
        for (size_t c = 0; c < channels.size(); ++c)
            if (channels[c].track == track)
                read[c] = {block.sampleRate, {block.channels[channels[c].index]}};
    }
    return read;
}

double TakeReader::seconds() const
{
    double furthest = 0;
    for (const auto& [track, reader] : tracks)
        furthest =
            std::max(furthest, static_cast<double>(reader.position()) / reader.info().sampleRate);
    return furthest;
}

Findings TakeReader::findings() const
{
    for (const auto& [track, reader] : tracks)
        if (auto found = reader.findings(); !found.empty())
            return found;
    return {};
}
} // namespace tailfit
