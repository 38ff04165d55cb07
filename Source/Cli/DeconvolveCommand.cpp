#include "Capture/Deconvolve.h"
#include "Cli/Arguments.h"
#include "Cli/Console.h"
#include "Cli/Output.h"
#include "Cli/Table.h"
#include "Files/Audio/DetectLayout.h"
#include "Files/Preset/JsonWriter.h"
#include "Files/Text.h"
#include "Wording/FindingText.h"

namespace tailfit::cli
{
namespace
{
/** A recording holds a lead-in, the sweep and the decay. */
constexpr double longestRecordingSeconds = 600;

std::string captureText(const Capture& capture)
{
    return alignedTable({{"Delay (s)", numberCell(capture.delaySeconds, 3)},
                         {"Recording's peak (dBFS)", numberCell(capture.peakDb, 1)},
                         {"Range above noise (dB)", numberCell(capture.rangeDb, 0)},
                         {"Distortion kept out (dB)", numberCell(capture.distortionDb, 0)}});
}

Json captureJson(const Capture& capture, double outputGainDb)
{
    return Json::tallObject()
        .add("delay", Json::number(capture.delaySeconds, 8))
        .add("peak_db", Json::decimals(capture.peakDb, 2))
        .add("clipped", Json::boolean(capture.clipped))
        .add("range_db", Json::decimals(capture.rangeDb, 1))
        .add("distortion_db", Json::decimals(capture.distortionDb, 1))
        .add("low_hz", Json::decimals(capture.lowHz, 0))
        .add("high_hz", Json::decimals(capture.highHz, 0))
        .add("sweeps", Json::number(capture.numSweeps))
        .add("positions", Json::number(capture.numPositions))
        .add("output_gain_db", Json::decimals(outputGainDb, 2))
        .add("notes", Json::listOf(describe(capture.findings, Severity::note, Audience::command),
                                   Json::text))
        .add("warnings",
             Json::listOf(describe(capture.findings, Severity::warning, Audience::command),
                          Json::text));
}

class DeconvolveCommand final : public Command
{
public:
    Usage usage() override
    {
        const Arguments inputs{{"RECORDING", "", "The sweep as it was recorded in the room",
                                into(recordingPath), Presence::required},
                               {"SWEEP", "", "The sweep that was played, from any program",
                                into(sweepPath), Presence::required}};
        const Arguments commandOptions{
            {"--seconds", "SECONDS",
             "The response's length (default: until it has sunk into the noise)",
             into(options.seconds, 0.01, limits::longestSeconds)},
            jsonArgument(asJson)};

        return {"deconvolve", "Turn a recorded sweep into an impulse response",
                concatenate(
                    {inputs, output.arguments("IR.wav", "The response to write"), commandOptions}),
                "The recording may start at any time before the sweep, and have any rate and "
                "channels.\nRepeats of the sweep are averaged. Left and then right give true "
                "stereo.\n\n"
                "Example:\n"
                "  tailfit deconvolve recording.wav sweep.wav -o hall.wav"};
    }

    void run() override
    {
        output.check({recordingPath, sweepPath});
        AudioReader reader(recordingPath), sweepReader(sweepPath);
        const auto sweep = sweepReader.readAll(longestRecordingSeconds);
        auto capture = deconvolve(reader.readAll(longestRecordingSeconds), sweep, options,
                                  ProgressBar().progress());
        append(capture.findings, reader.findings());
        append(capture.findings, sweepReader.findings());

        const auto stated = statedLayout(reader.info(), toUtf8(recordingPath.filename()));
        auto layout = stated ? stated->layout : Layout::discrete;
        if (capture.numPositions == 2)
            layout = layout == Layout::mono ? Layout::stereo : Layout::trueStereo;
        const auto gainDb = output.save(capture.response, layout);
        printFindings(capture.findings);
        print(asJson ? captureJson(capture, gainDb).dump() : captureText(capture));
    }

private:
    std::filesystem::path recordingPath, sweepPath;
    AudioOutput output;
    DeconvolveOptions options;
    bool asJson = false;
};
} // namespace

std::unique_ptr<Command> makeDeconvolveCommand()
{
    return std::make_unique<DeconvolveCommand>();
}
} // namespace tailfit::cli
