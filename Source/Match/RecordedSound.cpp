#include "Match/RecordedSound.h"

#include "Dsp/Error.h"
#include "Dsp/Maths.h"
#include "Dsp/Resample.h"
#include "Files/FileSystem.h"
#include "Files/Text.h"
#include "Match/Channels/SurveyTake.h"
#include "Match/MatchBands.h"

#include <numeric>

namespace tailfit
{
namespace
{
constexpr size_t recordingBlockSamples = 1 << 14;

/** Runs a step whose errors call the file "it". */
template <typename Step>
auto namingFile(const TakeFile& file, const Step& step)
{
    try
    {
        return step();
    }
    catch (const Error& error)
    {
        throw Error("cannot use " + inQuotes(file.path) + ": " + error.what());
    }
}

/** Steady sound is of use in a pair of takes, so it is passed on where there is nothing else. */
std::vector<size_t> chosenOrSteady(const ChannelSurvey& survey, Microphone wanted)
{
    if (auto chosen = survey.choose(wanted); !chosen.empty())
        return chosen;
    auto audible = survey.audibleChannels();
    return audible.size() > 2 ? std::vector{audible.front()} : audible;
}

ChannelSurvey surveySignal(const Signal& audio)
{
    const auto read = [&](const TimeSpan& part, const Progress&)
    {
        const auto sampleAt = [&](double seconds)
        { return std::min(toSamples(seconds, audio.sampleRate), audio.numSamples()); };
        auto excerpt = excerptOf(audio, sampleAt(part.startSeconds), sampleAt(part.endSeconds));
        std::vector<Signal> sounds;
        sounds.reserve(excerpt.numChannels());
        for (auto& channel : excerpt.channels)
            sounds.push_back({audio.sampleRate, {std::move(channel)}});
        return sounds;
    };
    return surveyTake(audio.numChannels(), {0, audio.seconds()}, read);
}

/** Reads every channel up to a time. One at a high rate is lowered on the way to the rate at which
    it is surveyed, since a poly file may have dozens. */
std::vector<Signal> readForSurvey(const TakeFile& file, TakeReader& reader, const TimeSpan& part)
{
    constexpr double blockSeconds = 0.05;
    std::vector<Signal> sounds;
    std::vector<StreamResampler> resamplers;
    for (const auto& channel : file.channels)
    {
        const auto rate = channel.sampleRate > highestHeldRate ? matchRate : channel.sampleRate;
        sounds.push_back({rate, {}});
        resamplers.emplace_back(channel.sampleRate, rate,
                                part.endSeconds - part.startSeconds + blockSeconds);
    }
    for (auto seconds = part.startSeconds; seconds < part.endSeconds;)
    {
        seconds = std::min(seconds + blockSeconds, part.endSeconds);
        const auto blocks = reader.readUntil(seconds);
        for (size_t c = 0; c < blocks.size(); ++c)
            resamplers[c].add(blocks[c].channels.front());
    }
    for (size_t c = 0; c < sounds.size(); ++c)
        sounds[c].channels.push_back(resamplers[c].finish());
    return sounds;
}

ChannelSurvey surveyFile(const TakeFile& file, const TimeSpan& span, const Progress& progress)
{
    std::vector<size_t> all(file.channels.size());
    std::iota(all.begin(), all.end(), size_t{0});
    TakeReader reader(file, all);
    const auto read = [&](const TimeSpan& part, const Progress& reading)
    {
        while (!reader.approach(part.startSeconds))
            reading.report(0, "Reading");
        return readForSurvey(file, reader, part);
    };
    auto survey = surveyTake(
        all.size(), {span.startSeconds, std::min(span.endSeconds, file.seconds)}, read, progress);
    for (const auto c : all)
        survey.setName(c, file.channels[c].name);
    return survey;
}

/** There is nothing to say if all channels are used. */
std::optional<Finding> noteOnChannels(const std::vector<size_t>& used, size_t numChannels,
                                      const TakeSelection& selection, std::string source)
{
    using enum FindingCode;
    if (used.size() == numChannels)
        return std::nullopt;
    const auto code = !selection.channel.empty()             ? channelGiven
                      : selection.wanted == Microphone::room ? roomChannelChosen
                                                             : closestChannelChosen;
    return Finding{code,
                   {static_cast<double>(used.front() + 1),
                    used.size() > 1 ? static_cast<double>(used.back() + 1) : 0,
                    static_cast<double>(numChannels)},
                   {std::move(source)}};
}
} // namespace

RecordedSound::RecordedSound(const std::filesystem::path& path, TakeSelection selectionToUse,
                             const Progress& progress)
    : RecordedSound(TakeFile(path), std::move(selectionToUse), {}, progress)
{
}

RecordedSound::RecordedSound(TakeFile take, TakeSelection selectionToUse,
                             const std::vector<size_t>& taken, const Progress& progress)
    : name(oneLine(toUtf8(take.path.stem()))), file(std::move(take)),
      selection(std::move(selectionToUse))
{
    span =
        namingFile(*file, [&] { return locateRange(selection.range, file->stamp, file->seconds); });
    channels = chooseFileChannels(taken, progress);
    sampleRate = file->channels[channels.front()].sampleRate;

    channelNote = noteOnChannels(channels, file->channels.size(), selection,
                                 validUtf8(toUtf8(file->path.filename())));
    for (const auto c : channels)
        if (channelNote && !file->channels[c].name.empty())
            channelNote->names.push_back(file->channels[c].name);
}

RecordedSound::RecordedSound(Signal audio, std::string nameToShow, std::optional<Microphone> wanted)
    : name(std::move(nameToShow)), sampleRate(audio.sampleRate),
      selection{.wanted = wanted.value_or(Microphone::room)}, channels{0}
{
    if (wanted && audio.numChannels() > 1)
        channels = chosenOrSteady(surveySignal(audio), *wanted);
    else if (audio.numChannels() == 2)
        channels = {0, 1};
    audio.channels.resize(std::max<size_t>(audio.numChannels(), 1));
    channelNote = noteOnChannels(channels, audio.numChannels(), selection, "");

    Signal chosen{sampleRate, {}};
    for (const auto c : channels)
        chosen.channels.push_back(std::move(audio.channels[c]));
    signal = std::make_shared<const Signal>(std::move(chosen));
}

std::vector<size_t> RecordedSound::chooseFileChannels(const std::vector<size_t>& taken,
                                                      const Progress& progress) const
{
    if (!selection.channel.empty())
        return namingFile(*file, [&] { return file->findChannels(selection.channel); });

    // Only W, or the mid, is sure to hear the source.
    if (taken.empty() && (file->channels.size() == 1 || file->isMatrixed))
        return {0};

    const auto survey = surveyFile(*file, span, progress);
    auto chosen = taken.empty() ? chosenOrSteady(survey, selection.wanted)
                                : survey.choose(selection.wanted, taken);
    if (chosen.empty())
        throw Error("cannot use " + inQuotes(file->path) +
                    " as its own dry take: it has no second, closer microphone");
    if (file->channels[chosen.front()].sampleRate != file->channels[chosen.back()].sampleRate)
        chosen.pop_back();
    return chosen;
}

RecordedSound RecordedSound::dryTake(const std::filesystem::path& path, std::string channel,
                                     const Progress& progress) const
{
    TakeFile take(path);
    const auto isOwnFile = file && isSameFile(file->path, path);
    const auto start = take.stamp.secondsSinceMidnight;
    const auto isSameTake =
        isOwnFile || (file && start.value_or(0) > 0 && start == file->stamp.secondsSinceMidnight);
    return {std::move(take),
            {isSameTake ? TimeRange{span.startSeconds, span.endSeconds} : TimeRange(),
             std::move(channel), Microphone::closest},
            isOwnFile ? channels : std::vector<size_t>(),
            progress};
}

void RecordedSound::stream(const Reader& reader) const
{
    if (file)
        return streamFile(reader);

    const auto length = signal->numSamples();
    for (size_t start = 0; start < length; start += recordingBlockSamples)
        if (!reader(excerptOf(*signal, start, std::min(start + recordingBlockSamples, length)),
                    static_cast<double>(start) / static_cast<double>(length)))
            break;
}

void RecordedSound::streamFile(const Reader& reader) const
{
    // The way to the range is passed on as empty blocks, so that the work can be cancelled.
    TakeReader take(*file, channels);
    auto wantsMore = true;
    while (wantsMore && !take.approach(span.startSeconds))
        wantsMore = reader(Signal::silence(sampleRate, channels.size(), 0), 0);

    const auto expectedSeconds = std::min(span.endSeconds, file->seconds) - span.startSeconds;
    double numRead = 0;
    while (wantsMore)
    {
        Signal block{sampleRate, {}};
        size_t length = 0;
        for (auto& sound : take.readUntil(
                 std::min(take.seconds() + recordingBlockSamples / sampleRate, span.endSeconds)))
        {
            length = std::max(length, sound.numSamples());
            block.channels.push_back(std::move(sound.channels.front()));
        }
        if (length == 0)
            break;

        // One track of a pair may end before the other.
        for (auto& channel : block.channels)
            channel.resize(length);
        numRead += static_cast<double>(length);
        wantsMore = reader(block, numRead / std::max(expectedSeconds * sampleRate, numRead));
    }

    const std::lock_guard lock(found->mutex);
    found->findings = take.findings();
    if (wantsMore && numRead == 0 && take.seconds() < span.startSeconds)
        throw Error(endsBeforeRangeText(take.seconds()));
}

Findings RecordedSound::findings() const
{
    const std::lock_guard lock(found->mutex);
    auto all = found->findings;
    if (channelNote)
        all.push_back(*channelNote);
    return all;
}

Signal RecordedSound::read(double longestSeconds, double highestRate) const
{
    Signal whole{std::min(sampleRate, highestRate), {}};
    const auto knownSeconds =
        file ? std::min(span.endSeconds, file->seconds) - span.startSeconds : signal->seconds();
    std::vector<StreamResampler> resamplers;
    auto numLeft = toSamples(longestSeconds, sampleRate);
    stream(
        [&](const Signal& block, double)
        {
            const auto count = std::min(block.numSamples(), numLeft);
            while (resamplers.size() < block.numChannels())
                resamplers.emplace_back(sampleRate, whole.sampleRate,
                                        std::min(knownSeconds, longestSeconds));
            for (size_t c = 0; c < block.numChannels(); ++c)
                resamplers[c].add(std::span(block.channels[c]).first(count));
            numLeft -= count;
            return numLeft > 0;
        });
    for (auto& resampler : resamplers)
        whole.channels.push_back(resampler.finish());
    return whole;
}

void appendBlock(Signal& signal, const Signal& block)
{
    signal.sampleRate = block.sampleRate;
    signal.channels.resize(block.numChannels());
    for (size_t c = 0; c < block.numChannels(); ++c)
        signal.channels[c].insert(signal.channels[c].end(), block.channels[c].begin(),
                                  block.channels[c].end());
}

Signal excerptOf(const Signal& signal, size_t first, size_t end)
{
    Signal excerpt{signal.sampleRate, {}};
    for (const auto& channel : signal.channels)
        excerpt.channels.emplace_back(channel.data() + first, channel.data() + end);
    return excerpt;
}
} // namespace tailfit
