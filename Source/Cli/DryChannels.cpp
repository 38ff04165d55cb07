#include "Cli/DryChannels.h"

#include "Cli/Interrupt.h"
#include "Dsp/Error.h"
#include "Dsp/Maths.h"
#include "Dsp/Progress.h"
#include "Dsp/Statistics.h"
#include "Files/Audio/LayoutMarks.h"
#include "Files/Audio/PartnerFiles.h"
#include "Files/Audio/TakeFile.h"
#include "Files/Text.h"
#include "Match/Channels/Mixes.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace tailfit::cli
{
namespace
{
/** An input with nothing plugged in stays under this peak, which is -60 dBFS. */
constexpr float liveChannelPeak = 1e-3f;

/** So much of a file is searched for a mix and for timecode. */
constexpr double mixSearchSeconds = 20, timecodeSearchSeconds = 2;

/** LTC is a square wave of 80 bits a frame, each with one or two edges, at 24 to 30 frames a
    second. Its mean magnitude is nearly its RMS, where that of noise is 0.8 of it. */
constexpr double fewestLtcEdgesHz = 1900, mostLtcEdgesHz = 4800, leastLtcMeanOverRms = 0.87;

bool isLive(const std::vector<float>& samples)
{
    return std::ranges::any_of(samples, [](float x) { return std::abs(x) > liveChannelPeak; });
}

/** Returns the first channel with sound in each of a take's tracks, or in a take of one track every
    such channel. It stops once it has two. */
std::vector<size_t> findLiveChannels(const TakeFile& take, bool isByTrack)
{
    std::vector<size_t> all(take.channels.size()), live;
    std::iota(all.begin(), all.end(), size_t{0});
    TakeReader reader(take, all);
    std::set<size_t> found;
    for (auto hasMore = true; hasMore && live.size() < 2;)
    {
        if (isInterrupted())
            throw Cancelled();
        const auto before = reader.seconds();
        const auto parts = reader.readUntil(before + 1);
        hasMore = reader.seconds() > before;
        for (const auto c : all)
            if (isLive(parts[c].channels.front()) &&
                found.insert(isByTrack ? take.channels[c].track : c).second)
                live.push_back(c);
    }
    return live;
}

/** Names such as "MixL" and "MixR", or "Track 9" and "Track 10", only count the channels. */
bool namesSeparateSources(const TakeFile& take)
{
    std::set<std::string> sources;
    for (const auto& channel : take.channels)
    {
        auto name = toLowerCase(channel.name);
        name.erase(name.find_last_not_of("0123456789") + 1);
        for (const std::string_view side : {"left", "right", "l", "r"})
            if (name.ends_with(side))
            {
                name.resize(name.size() - side.size());
                break;
            }
        sources.insert(name);
    }
    return sources.size() > 1;
}

bool soundsLikeTimecode(const std::vector<float>& samples, double sampleRate)
{
    double numEdges = 0, magnitude = 0;
    for (size_t n = 1; n < samples.size(); ++n)
    {
        numEdges += (samples[n] > 0) != (samples[n - 1] > 0) ? 1 : 0;
        magnitude += std::abs(samples[n]);
    }
    const auto count = static_cast<double>(samples.size());
    return isLive(samples) && numEdges * sampleRate > fewestLtcEdgesHz * count &&
           numEdges * sampleRate < mostLtcEdgesHz * count &&
           magnitude > leastLtcMeanOverRms * std::sqrt(count * sumOfSquares(samples));
}

void warnOfTimecode(AudioReader& reader, std::vector<std::string>& messages)
{
    Signal start;
    reader.read(start, toSamples(timecodeSearchSeconds, reader.info().sampleRate));
    std::vector<size_t> found;
    for (size_t c = 0; c < start.numChannels(); ++c)
        if (soundsLikeTimecode(start.channels[c], start.sampleRate))
            found.push_back(reader.channelOrder()[c]);
    if (found.size() == 1)
        messages.push_back("Warning: Channel " + std::to_string(found.front() + 1) +
                           " sounds like timecode (LTC) or tone, and gets reverb too. Choose "
                           "another with --channel.");
}

std::vector<size_t> chooseAmongTracks(const RenderSettings& given, const TakeFile& take,
                                      const AudioInfo& main, std::vector<std::string>& messages)
{
    const auto live = findLiveChannels(take, true);
    const auto has = counted(main.numTracks, "audio track");
    if (live.size() > 1 && !given.inputLayout)
        throw Error(inQuotes(take.path) + " has " + has + ", and " + take.listOfChannels() +
                    ": choose with --channel, or give --input-layout for the main track");

    std::vector<size_t> chosen;
    for (size_t c = 0; c < take.channels.size() && live.size() == 1; ++c)
        if (take.channels[c].track == take.channels[live.front()].track)
            chosen.push_back(c);
    if (chosen.size() > 2)
        chosen.clear();
    messages.push_back("Note: The input has " + has + ". Took " +
                       (chosen.empty() ? "the main one" : "the only one with sound") +
                       ". Use --channel for another.");
    return chosen;
}

std::string lastWordOfName(const std::filesystem::path& path)
{
    const auto stem = toLowerCase(toUtf8(path.stem()));
    return stem.substr(stem.find_last_of(" ._-") + 1);
}
} // namespace

std::vector<size_t> chooseDryChannels(const RenderSettings& given,
                                      const std::filesystem::path& path,
                                      std::vector<std::string>& messages)
{
    const TakeFile take(path);
    if (!given.channel.empty())
        try
        {
            return take.findChannels(given.channel);
        }
        catch (const Error& error)
        {
            throw Error("cannot render " + inQuotes(path) + ": " + error.what());
        }

    AudioReader reader(path);
    const auto info = reader.info();
    const auto isLayoutKnown = given.inputLayout || info.layoutOfTrackNames || take.isMatrixed ||
                               layoutInComment(info.description) ||
                               (info.numChannels > 2 && given.outputLayout &&
                                numChannelsOf(*given.outputLayout) == info.numChannels);

    std::vector<size_t> chosen;
    if (info.numTracks > 1)
        chosen = chooseAmongTracks(given, take, info, messages);
    else if (!isLayoutKnown && namesSeparateSources(take))
    {
        chosen = findLiveChannels(take, false);
        if (chosen.size() > 1)
            throw Error(inQuotes(path) + " is a take, and " + take.listOfChannels() +
                        ": choose with --channel, or give --input-layout if they are speakers");
        if (!chosen.empty())
            messages.push_back("Note: Took channel " + std::to_string(chosen.front() + 1) +
                               ", the only one with sound. Use --channel or --input-layout if "
                               "that is wrong.");
    }

    if (chosen.size() != 1 && info.numChannels > 1)
        warnOfTimecode(reader, messages);
    return chosen;
}

bool startsWithMix(const std::filesystem::path& path)
{
    AudioReader reader(path);
    Signal start;
    reader.read(start, toSamples(mixSearchSeconds, reader.info().sampleRate));

    // Without whitening, the bass of any two channels would be alike.
    for (auto& channel : start.channels)
        std::adjacent_difference(channel.begin(), channel.end(), channel.begin());
    return findMixes(start.channels).front();
}

bool isLfeLeg(const std::filesystem::path& path, uint32_t channelMask)
{
    // "Lf" is the LFE in Pro Tools, and elsewhere the left front.
    const auto word = lastWordOfName(path);
    const auto set = word == "lf" ? findPartnerFiles(path) : std::nullopt;
    return channelMask == lfeChannelMask || word == "lfe" ||
           (set && set->layout == Layout::surround51 && set->files[3] == path);
}

bool isNamedAsSurroundLeg(const std::filesystem::path& path)
{
    constexpr std::string_view speakers = " lfe ls rs lss rss lsr rsr lrs rrs ";
    return speakers.find(" " + lastWordOfName(path) + " ") != std::string_view::npos;
}
} // namespace tailfit::cli
