#include "Session/Jobs.h"

#include "Catalogue/FitCache.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Files/Audio/SofaFile.h"
#include "Files/Preset/Preset.h"
#include "Files/Text.h"
#include "Match/Blind/BlindEstimate.h"
#include "Match/MatchRoom.h"
#include "Match/Tone.h"
#include "Session/Loading.h"
#include "Wording/FindingText.h"

namespace tailfit
{
namespace
{
/** Judges a file by its length, and by the channel that would be matched. Timecode or an empty
    track beside that channel would mislead a look at the whole. */
bool isPlainlyRecording(const std::filesystem::path& path, const Progress& progress)
{
    const TakeFile file(path);
    if (file.seconds > limits::longestSeconds && file.seconds < noEnd)
        return true;
    if ((file.channels.size() == 1 && file.seconds < noEnd) || file.seconds < shortestMatchSeconds)
        return false;

    const RecordedSound chosen(path, {}, progress);
    if (chosen.channels.size() == file.channels.size() && file.seconds < noEnd)
        return false;
    auto sound = chosen.read(limits::longestSeconds + 1);
    if (sound.seconds() > limits::longestSeconds)
        return true;
    const auto layout = sound.numChannels() == 2 ? Layout::stereo : Layout::mono;
    return sound.seconds() >= shortestMatchSeconds &&
           isRecording(takeOf({{std::move(sound), layout}, chosen.name}).kind);
}

Measurement relabelled(Measurement measurement, const Layout& layout)
{
    const auto numChannels = measurement.response.signal.numChannels();
    if (layout != Layout::discrete && numChannelsOf(layout) != numChannels)
        throw Error(std::to_string(numChannels) + " channels cannot be " + layoutName(layout));
    measurement.isLayoutGiven = true;
    return withLayout(std::move(measurement), layout);
}

/** Rounds the room as saving will, so that a project reopens with exactly the same sound. */
std::shared_ptr<const Room> asSaved(const Room& room)
{
    return std::make_shared<const Room>(parsePreset(presetText(room)).room);
}

Message messageOnMatch(const Room& room)
{
    auto text = "Matched " + oneLine(room.info.name);
    if (const auto* estimate = room.estimate())
        text += " as a recording, with " + std::string(confidenceName(confidenceOf(*estimate))) +
                " confidence.";
    else
        text += " against its dry take.";

    for (const auto code : {FindingCode::roomChannelChosen, FindingCode::closestChannelChosen})
        if (const auto* choice = firstFinding(room.findings, code))
            text += " " + describe(*choice, Audience::window);
    if (const auto* warning = firstFinding(room.findings, Severity::warning))
        return {Message::Kind::warning, text + " " + describe(*warning, Audience::window)};
    return {Message::Kind::note, text};
}
} // namespace

Scene afterResult(const JobResult& result, const Scene& present)
{
    if (result.load == Load::match)
        return afterMatching(result.room, present);

    const auto& preset = result.room.preset;
    return afterChoosing({result.room, result.partner, preset ? preset->controls : Controls()},
                         present);
}

Measurement readSource(MeasurementSource& source)
{
    if (source.inMemory)
        return source.layout ? relabelled(*source.inMemory, *source.layout) : *source.inMemory;
    if (source.files.empty() || source.files.size() > 2)
        throw Error("a room is one file, or a left and a right one");

    ReadOptions reading{source.layout};
    if (source.files.size() == 2)
        reading.secondFile = source.files.back();
    auto measurement = readMeasurement(source.files.front(), reading);
    source.fingerprint = fingerprintOf(measurement.response.signal);
    return measurement;
}

bool readAsResponse(LoadedRoom& opened, const Progress& progress)
{
    const auto& files = opened.source.files;
    const auto mayBeRecording = !opened.room && files.size() == 1 &&
                                opened.options.keep != Keep::all && !isSofaFile(files.front());
    if (mayBeRecording && isPlainlyRecording(files.front(), progress.part(0, 0)))
        return false;

    opened.take = std::make_shared<const Take>(takeOf(readSource(opened.source), opened.options));
    return !mayBeRecording || !isRecording(opened.take->kind);
}

JobResult importedRoom(LoadedRoom wanted, const Progress& progress,
                       const std::function<void(LoadedRoom)>& onModelled)
{
    const auto play = [&](Room room) {
        onModelled({std::make_shared<const Room>(std::move(room)), wanted.take});
    };
    const auto load = wanted.room ? std::nullopt : std::optional(Load::plainRoom);
    wanted.room =
        wanted.source.files.empty()
            ? asSaved(importRoom(*wanted.take, wanted.options, progress, play))
            : asLoaded(importThroughCache(*wanted.take, wanted.options, progress, play)).room;
    return {std::move(wanted), {}, load};
}

JobResult matchedRoom(const std::filesystem::path& file, const TakeSelection& selection,
                      const Progress& progress)
{
    auto recording = std::make_shared<const RecordedSound>(file, selection, progress.part(0, 0.2));
    return matchedRoom(std::move(recording), nullptr, progress.part(0.2, 1));
}

JobResult matchedRoom(std::shared_ptr<const RecordedSound> recording, const RecordedSound* dry,
                      const Progress& progress)
{
    const auto room =
        asSaved(dry != nullptr ? matchRoom(*recording, *dry, progress, IfDry::keepTone).room
                               : matchRoom(*recording, progress, IfDry::keepTone));
    return {{.room = room,
             .preset = PresetSettings{placingControls()},
             .recording = std::move(recording)},
            messageOnMatch(*room),
            Load::match};
}

std::string lostInRematch(const LoadedRoom& present, const std::filesystem::path& file)
{
    if (!present.room || !present.recording || !present.recording->file ||
        present.recording->file->path != file)
        return {};
    if (firstFinding(present.room->findings, FindingCode::pairRecovered) != nullptr)
        return " The dry take is no longer used, so add it again.";
    return hasMatchedTone(*present.room) ? " The matched tone is gone, so match it again." : "";
}

JobResult roomWithToneOf(LoadedRoom matched, Signal input)
{
    matched.room =
        asSaved(withMatchedTone(*matched.room, {std::move(input), "", Microphone::closest}));
    return {std::move(matched),
            {Message::Kind::note, "The input now comes out with the recording's level and tone."}};
}
} // namespace tailfit
