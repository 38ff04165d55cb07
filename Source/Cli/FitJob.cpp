#include "Cli/FitJob.h"

#include "Cli/Console.h"
#include "Cli/Output.h"
#include "Files/Text.h"
#include "Playback/ResponseMaker.h"
#include "Report/HtmlReport.h"
#include "Wording/RefusalText.h"

namespace tailfit::cli
{
FitResult fitResponse(Measurement file, const std::filesystem::path& input,
                      const FitSettings& settings, const Progress& progress)
{
    const auto fileFindings = file.findings;
    if (firstFinding(fileFindings, FindingCode::layoutAmbiguous) != nullptr)
        throw Error(withFileWarnings("cannot fit " + inQuotes(input), fileFindings));
    try
    {
        if (!settings.raw)
        {
            FitResult result{takeOf(std::move(file), settings.fitting)};
            result.room = importRoom(result.take, settings.fitting, progress);
            return result;
        }
        auto raw = importRaw(file, settings.fitting.keep, progress);
        return {Take(std::move(file)), std::move(raw.room), std::move(raw.estimate),
                raw.sampleRate};
    }
    catch (const Cancelled&)
    {
        throw;
    }
    catch (const Error& error)
    {
        throw Error(withFileWarnings("cannot fit " + inQuotes(input) + ": " +
                                         causeText(error, Audience::command),
                                     fileFindings));
    }
}

void saveFit(const FitJob& job, const Take& take, const Preset& preset, const Progress& progress)
{
    // The preset is written last, because a second run on a folder skips jobs whose preset exists.
    if (!job.report.empty())
    {
        const auto drawn =
            makeResponse(preset.room, Controls::asMeasured(), {}, progress.part(0, 0.5));
        saveReport(job.report, htmlReport(take.measurement, preset.room, drawn));
    }
    progress.report(1, "Saving");
    savePreset(job.preset, preset);
}

double fitShareOf(const FitJob& job)
{
    return job.report.empty() ? 1 : 0.6;
}
} // namespace tailfit::cli
