#include "Cli/FitJob.h"

#include "Cli/Arguments.h"
#include "Files/Preset/Preset.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"
#include "Playback/ResponseMaker.h"
#include "Report/HtmlReport.h"
#include "Wording/RefusalText.h"

namespace tailfit::cli
{
namespace
{
/** Adds the input's path to the error messages. */
FitResult importWithPathInErrors(const Take& take, const FitJob& job, const FitSettings& settings,
                                 const Progress& progress)
{
    try
    {
        if (!settings.raw)
            return {importRoom(take, settings.fitting, progress)};
        auto raw = importRaw(take.measurement, settings.fitting.keep, progress);
        return {std::move(raw.room), std::move(raw.estimate), raw.sampleRate};
    }
    catch (const Cancelled&)
    {
        throw;
    }
    catch (const Error& error)
    {
        throw Error("cannot fit " + inQuotes(job.input) + ": " +
                    causeText(error, Audience::command));
    }
}
} // namespace

FitResult runFitJob(const FitJob& job, const FitSettings& settings, const Progress& progress)
{
    progress.report(0, "Reading");
    auto file = readMeasurement(job.input, settings.reading);
    const auto take =
        settings.raw ? Take(std::move(file)) : takeOf(std::move(file), settings.fitting);
    const auto fitShare = job.report.empty() ? 1 : 0.6;
    auto result = importWithPathInErrors(take, job, settings, progress.part(0, fitShare));
    applyLabels(settings.labels, result.room.info);

    // The preset is written last, because a second run on a folder skips jobs whose preset exists.
    if (!job.report.empty())
    {
        const auto drawn =
            makeResponse(result.room, Controls::asMeasured(), {}, progress.part(fitShare, 0.8));
        writeFile(job.report, htmlReport(take.measurement, result.room, drawn));
    }
    progress.report(1, "Saving");
    savePreset(job.preset, result.room);
    return result;
}
} // namespace tailfit::cli
