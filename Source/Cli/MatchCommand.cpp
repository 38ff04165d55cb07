#include "Cli/Arguments.h"
#include "Cli/Console.h"
#include "Cli/Output.h"
#include "Cli/RoomSummary.h"
#include "Cli/Table.h"
#include "Files/Preset/Preset.h"
#include "Files/Text.h"
#include "Match/MatchRoom.h"
#include "Model/DecayCurve.h"

namespace tailfit::cli
{
namespace
{
ValueParser intoTime(std::string& time)
{
    return [&time](const std::string& text)
    {
        parseTakeTime(text);
        time = text;
    };
}

/** The mean coherence of a stereo room's tail from 500 Hz to 4 kHz, as a width from 0 to 2. */
std::optional<double> matchedWidth(const RoomModel& room)
{
    double sum = 0, count = 0;
    for (size_t band = 0; band < room.coherence.size() && room.channels.size() == 2; ++band)
        if (const auto hz = bandCentreHz(band);
            hz > 350 && hz < 5700 && !room.coherence[band].empty())
        {
            sum += room.coherence[band].back().pairs.front().real();
            count += 1;
        }
    return count > 0 ? std::optional(1 - sum / count) : std::nullopt;
}

std::string estimateText(const Room& room)
{
    const auto& estimate = *room.estimate();
    const auto& model = room.model();
    std::vector<Row> rows{
        {"Band (Hz)"},      {"T30 (s)"},           {"  from"},        {"  to"}, {"C50 (dB)"},
        {"  give or take"}, {"Direct ratio (dB)"}, {"  give or take"}};
    auto isAllExcited = true;
    for (const auto& band : estimate.bands)
    {
        const Row column{frequencyCell(band.hz) + (band.isExcited ? "" : "*"),
                         numberCell(band.t30Seconds.value, 2),
                         numberCell(band.t30Seconds.low, 2),
                         numberCell(band.t30Seconds.high, 2),
                         numberCell(band.c50Db.value, 1),
                         numberCell(band.c50Db.high - band.c50Db.value, 1),
                         numberCell(band.directRatioDb.value, 1),
                         numberCell(band.directRatioDb.high - band.directRatioDb.value, 1)};
        for (size_t i = 0; i < rows.size(); ++i)
            rows[i].push_back(column[i]);
        isAllExcited &= band.isExcited;
    }

    auto text = oneLine(room.info.name) + ": " +
                describeAudio(model.layout, model.channels.size(), model.sampleRate,
                              responseSeconds(model)) +
                " when drawn\n" + alignedTable(rows);
    if (!isAllExcited)
        text += "* Continued from the other bands\n";
    if (const auto width = matchedWidth(model))
        text +=
            "Width: " + withDecimals(100 * *width, 0) + "%, where 100% is two unrelated tails\n";
    return text + "Confidence: " + std::string(confidenceName(confidenceOf(estimate))) +
           ". Each range holds the truth " + withDecimals(100 * estimateConfidence, 0) +
           "% of the time\n";
}

/** Says which part of the recording's file was used. */
Json takeJson(const RecordedSound& recording)
{
    const auto& file = *recording.file;
    const auto number = [](size_t c) { return Json::number(c + 1); };
    const auto name = [&](size_t c)
    { return file.channels[c].name.empty() ? Json::null() : Json::text(file.channels[c].name); };
    const auto timecode = timecodeInFile(file.stamp, recording.span.startSeconds);
    return Json::object()
        .add("channels", Json::listOf(recording.channels, number))
        .add("names", Json::listOf(recording.channels, name))
        .add("file_channels", Json::number(file.channels.size()))
        .add("start", Json::decimals(recording.span.startSeconds, 6))
        .add("end", Json::decimals(std::min(recording.span.endSeconds, file.seconds), 6))
        .add("timecode", timecode ? Json::text(timecodeText(*timecode)) : Json::null());
}

Json matchJson(const Room& room, const api::Room::Impl& match)
{
    auto json = roomSummaryJson(room);
    json.add("take", takeJson(*match.recording))
        .add("blind", Json::boolean(!match.alignment))
        .add("width", Json::decimals(matchedWidth(room.model()), 3));
    if (match.alignment)
        return json.add("offset", Json::decimals(match.alignment->offsetSeconds, 6))
            .add("drift_ppm", Json::decimals(match.alignment->driftPpm, 2))
            .add("explained", Json::decimals(match.alignment->explainedShare, 4));
    return json.add("confidence", Json::text(confidenceName(confidenceOf(*room.estimate()))))
        .add("range_probability", Json::number(estimateConfidence));
}

class MatchCommand final : public Command
{
public:
    Usage usage() override
    {
        const Arguments commandOptions{
            {"RECORDING", "", "Speech, drums or music that was recorded in the room", into(input),
             Presence::required},
            outputArgument(preset, "PRESET", "The preset to write"),
            {"--channel", "N|NAME",
             "Use this channel, or a pair such as 1+2, and not the one that hears the room",
             into(options.channel)},
            {"--dry", "FILE", "The same sound without the room, which gives a far closer match",
             into(dry)},
            {"--dry-channel", "N|NAME",
             "The dry sound's channel, in the recording itself if there is no --dry",
             into(options.dryChannel)},
            {"--start", "TIME",
             "Use the recording from this time on, such as 83.5, 1:23.5 or 10:01:23:12",
             intoTime(options.start)},
            {"--end", "TIME", "Use the recording up to this time", intoTime(options.end)},
            {"--tone", "FILE", "Give this line the recording's level and tone", into(toneInput)},
            {"--tone-channel", "N|NAME", "That sound's channel, if not the closest microphone",
             into(options.toneChannel)},
            jsonArgument(asJson)};

        return {"match", "Find a room from any recording that was made in it",
                concatenate({commandOptions, labelArguments(labels)}),
                "Ten seconds of speech are enough. The preset puts a dry sound where the "
                "recording's source was.\n\n"
                "Examples:\n"
                "  tailfit match location.wav -o set.tailfit --start 1:05 --end 1:20\n"
                "  tailfit match location.wav -o set.tailfit --tone studio.wav\n"
                "  tailfit match poly.wav -o set.tailfit --channel Boom --start 10:42:07:12\n"
                "  tailfit match return.wav --dry send.wav -o hardware.tailfit"};
    }

    void run() override
    {
        checkOutput(preset, OutputKind::preset, {input, dry, toneInput});
        if (!dry.empty())
            options.dry = api::Sound(dry);
        if (!toneInput.empty())
            options.tone = api::Sound(toneInput);

        const auto match =
            api::match(api::Sound(input), options, observerOf(ProgressBar().progress()));
        auto labelled = match.impl->preset;
        auto& room = labelled.room;
        applyLabels(labels, room.info);
        savePreset(preset, labelled);
        printFindings(room.findings);
        print(asJson                  ? matchJson(room, *match.impl).dump()
              : match.impl->alignment ? roomSummaryText(room)
                                      : estimateText(room));
    }

private:
    std::filesystem::path input, preset, dry, toneInput;
    api::MatchOptions options;
    RoomInfo labels;
    bool asJson = false;
};
} // namespace

std::unique_ptr<Command> makeMatchCommand()
{
    return std::make_unique<MatchCommand>();
}
} // namespace tailfit::cli
