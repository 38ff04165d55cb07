#include "Api/Handles.h"
#include "Files/Text.h"
#include "Match/Tone.h"

namespace tailfit::api
{
namespace
{
/** The share of the progress that goes on choosing each file's channel. */
constexpr double channelSurveyShare = 0.05;

TimeRange rangeOf(const MatchOptions& options)
{
    const auto timeOf = [](const std::string& name, const std::string& text, TakeTime usual)
    {
        try
        {
            return text.empty() ? usual : parseTakeTime(text);
        }
        catch (const Error& error)
        {
            throw UsageError(name + " " + error.what());
        }
    };
    const TimeRange range{timeOf("start", options.start, 0.0), timeOf("end", options.end, noEnd)};
    const auto *start = std::get_if<double>(&range.start), *end = std::get_if<double>(&range.end);
    if (start != nullptr && end != nullptr && *end <= *start)
        throw UsageError("--end must come after --start");
    return range;
}

RecordedSound recordingOf(const Sound& sound, const TakeSelection& selection,
                          const Progress& progress)
{
    const auto& [file, samples, contents] = *sound.impl;
    if (!file.empty())
        return RecordedSound(file, selection, progress);
    if (!selection.channel.empty() || selection.range != TimeRange())
        throw UsageError("a channel, a start and an end apply to a file: with samples, pass only "
                         "the part that is wanted");
    return {{samples.sampleRate, samples.channels}, std::string(unnamedRoom), selection.wanted};
}

std::optional<RecordedSound> dryTakeOf(const Sound& sound, const RecordedSound& recording,
                                       const MatchOptions& options, const Progress& progress)
{
    if (!options.dry && options.dryChannel.empty())
        return std::nullopt;
    const auto& dry = options.dry.value_or(sound);
    return dry.impl->file.empty()
               ? recordingOf(dry, {{}, options.dryChannel, Microphone::closest}, progress)
               : recording.dryTake(dry.impl->file, options.dryChannel, progress);
}

/** Names the channel too, since another may serve where this one is refused. */
std::string matchedPart(const Sound& sound, const RecordedSound& recording)
{
    std::string numbers;
    for (const auto c : recording.channels)
        numbers += (numbers.empty() ? "" : "+") + std::to_string(c + 1);
    const auto numChannels =
        recording.file ? recording.file->channels.size() : sound.impl->samples.channels.size();
    return (recording.channels.size() == numChannels ? "" : "channel " + numbers + " of ") +
           sound.impl->subject();
}
} // namespace

Room match(const Sound& recording, const MatchOptions& options, const Observer& observer)
{
    const auto range = rangeOf(options);
    if (!options.tone && !options.toneChannel.empty())
        throw UsageError("--tone-channel needs --tone");

    const auto progress = progressOf(observer);
    const auto surveying = [&](double index)
    { return progress.part(index * channelSurveyShare, (index + 1) * channelSurveyShare); };
    const auto wet = recordingOf(recording, {range, options.channel}, surveying(0));
    const auto dry = dryTakeOf(recording, wet, options, surveying(1));
    std::optional<RecordedSound> line;
    if (options.tone)
        line = recordingOf(*options.tone, {{}, options.toneChannel, Microphone::closest},
                           surveying(2));
    try
    {
        const auto matching = progress.part(3 * channelSurveyShare, 1);
        const auto ifDry = line ? IfDry::keepTone : IfDry::refuse;
        auto [room, alignment] = dry ? matchRoom(wet, *dry, matching, ifDry)
                                     : PairMatch{matchRoom(wet, matching, ifDry), {}};
        if (line)
            room = withMatchedTone(std::move(room), *line);
        report(room.findings, observer);
        return asStored({.preset = {std::move(room), {}, placingControls()},
                         .recording = wet.file ? std::optional(wet) : std::nullopt,
                         .alignment = alignment});
    }
    catch (const Cancelled&)
    {
        throw;
    }
    catch (const Error& error)
    {
        const auto isDry = dynamic_cast<const DryRecording*>(&error) != nullptr;
        throw Error(withFileWarnings("cannot match " + matchedPart(recording, wet) + ": " +
                                         error.what() +
                                         (isDry ? ". With --tone it still gives its tone" : ""),
                                     wet.findings()));
    }
}
} // namespace tailfit::api
