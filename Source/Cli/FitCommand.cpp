#include "Cli/Arguments.h"
#include "Cli/Console.h"
#include "Cli/FolderFit.h"
#include "Cli/FolderRun.h"
#include "Cli/Output.h"
#include "Cli/RoomSummary.h"
#include "Files/FileSystem.h"

namespace tailfit::cli
{
namespace
{
Json exactEstimateToJson(const ExactEstimate& estimate, double sampleRate)
{
    const auto exactly = [](double value) { return Json::exact(value); };
    return Json::tallObject()
        .add("g", Json::listOf(estimate.model.g, exactly))
        .add("p", Json::listOf(estimate.model.p, exactly))
        .add("a", exactly(estimate.model.a))
        .add("lambda", exactly(estimate.model.lambda))
        .add("sigma2", exactly(estimate.model.sigma2))
        .add("log_likelihood", exactly(estimate.logLikelihood()))
        .add("iterations", Json::decimals(estimate.iterations(), 0))
        .add("samples", Json::decimals(estimate.numSamples, 0))
        .add("sample_rate", Json::number(sampleRate))
        .add("log_likelihoods", Json::listOf(estimate.logLikelihoods, exactly));
}

class FitCommand final : public Command
{
public:
    Usage usage() override
    {
        const Arguments commandOptions{
            {"IN", "", "An impulse response in any common format, or a folder of them",
             into(job.input), Presence::required},
            {"IN2", "", "The right-hand file of a pair: two mono files, or two stereo files",
             into(settings.reading.secondFile)},
            outputArgument(job.preset, "PATH", "The preset to write, or the folder for presets"),
            {"--keep", "PART",
             "How much of the recording to keep: auto (default), nothing, early or all",
             oneOf(settings.fitting.keep, keepNames)},
            {"--method", "NAME",
             "subband (default), or exact: Aknin and Badeau's EM, with one slope a band",
             oneOf(settings.fitting.method, fitMethodNames)},
            {"--raw", "", "With the exact method, fit the samples untouched",
             into(settings.fitting.raw)},
            {"--layout", "NAME", "What the channels mean (default: detected): " + layoutNames(),
             into(settings.reading.layout)},
            {"--no-partner", "", "Do not join files whose names differ only by L and R",
             [this](const std::string&) { settings.reading.findPartner = false; }},
            {"--report", "PATH", "Also write an HTML report, or for a folder a folder of them",
             into(job.report)},
            jsonArgument(asJson),
            jobsArgument(folderOptions.numThreads),
            {"--force", "", "For a folder, fit again what is already done",
             into(folderOptions.force)}};

        return {
            "fit", "Fit a model to a measured room, or to a folder of them",
            concatenate(
                {commandOptions,
                 sofaArguments(settings.reading.measurement, settings.reading.azimuthDegrees),
                 labelArguments(settings.labels)}),
            "With --keep auto a room becomes a model with its first 100 ms as recorded. A gate, a "
            "spring, a cabinet\nor anything else that a model would not suit keeps all of its "
            "recording.\n\n"
            "A folder is searched with its sub-folders, and gets a summary.csv. A bad file is "
            "reported and\nthe rest go on. Run it again to carry on after Ctrl-C.\n\n"
            "Examples:\n"
            "  tailfit fit hall.wav -o hall.tailfit --report hall.html\n"
            "  tailfit fit 'Hall L.wav' 'Hall R.wav' -o hall.tailfit\n"
            "  tailfit fit responses -o presets --keep nothing"};
    }

    void run() override
    {
        // Options that no file can meet stop a folder before it starts.
        api::importOptionsOf(settings.fitting);

        if (statusOf(job.input).kind != FileKind::folder)
            return fitOneResponse();
        if (!settings.reading.secondFile.empty() || !settings.labels.name.empty())
            throw UsageError("a folder takes neither a second input nor --name");

        folderOptions.asJson = asJson;
        fitFolder(job, settings, folderOptions);
    }

private:
    api::Room::Impl fitAndSave(const Progress& progress) const
    {
        progress.report(0, "Reading");
        const auto [response, fitted] =
            fitResponse(readMeasurement(job.input, settings.reading), job.input, settings,
                        progress.part(0, fitShareOf(job)));
        auto result = *fitted.impl;
        if (applyLabels(settings.labels, result.preset.room.info))
            result.storedText.clear();
        saveFit(job, response, settings, result.preset, progress.part(fitShareOf(job), 1),
                result.storedText);
        return result;
    }

    void fitOneResponse() const
    {
        if (!job.report.empty() && absolutePath(job.report) == absolutePath(job.preset))
            throw UsageError("the report and the preset need different names");
        checkOutput(job.preset, OutputKind::preset, {job.input, settings.reading.secondFile});
        checkOutput(job.report, OutputKind::report, {job.input, settings.reading.secondFile});

        const auto result = fitAndSave(ProgressBar().progress());
        printFindings(result.preset.room.findings);
        if (!asJson)
            return print(roomSummaryText(result.preset.room));

        auto json = roomSummaryJson(result.preset.room);
        if (result.exact)
            json.add("exact", exactEstimateToJson(*result.exact, result.exactSampleRate));
        print(json.dump());
    }

    FitJob job;
    FitSettings settings;
    FolderOptions folderOptions;
    bool asJson = false;
};
} // namespace

std::unique_ptr<Command> makeFitCommand()
{
    return std::make_unique<FitCommand>();
}
} // namespace tailfit::cli
