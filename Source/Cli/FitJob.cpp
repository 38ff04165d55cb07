#include "Cli/FitJob.h"

#include "Cli/Console.h"
#include "Cli/Output.h"
#include "Files/OutputKind.h"
#include "Files/WholeFile.h"
#include "Playback/ResponseMaker.h"
#include "Report/HtmlReport.h"

namespace tailfit::cli
{
FitResult fitResponse(Measurement file, const std::filesystem::path& input,
                      const FitSettings& settings, const Progress& progress)
{
    const auto response = api::soundOf(std::move(file), input);
    return {response, api::fit(response, settings.fitting, observerOf(progress))};
}

void saveFit(const FitJob& job, const api::Sound& response, const FitSettings& settings,
             const Preset& preset, const Progress& progress, const std::string& storedText)
{
    // The preset is written last, because a second run on a folder skips jobs whose preset exists.
    if (!job.report.empty())
    {
        const auto drawn =
            makeResponse(preset.room, Controls::asMeasured(), {}, progress.part(0, 0.5));
        const auto take = api::takeToFit(response, settings.fitting);
        saveReport(job.report, htmlReport(take.measurement, preset.room, drawn));
    }
    progress.report(1, "Saving");
    if (storedText.empty())
        return savePreset(job.preset, preset);
    checkOutputKind(job.preset, OutputKind::preset);
    writeFile(job.preset, storedText);
}

double fitShareOf(const FitJob& job)
{
    return job.report.empty() ? 1 : 0.6;
}
} // namespace tailfit::cli
