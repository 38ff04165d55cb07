#include "Cli/FolderFit.h"

#include "Cli/Console.h"
#include "Cli/FolderEntryFit.h"
#include "Cli/Output.h"
#include "Files/FolderTree.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"

namespace tailfit::cli
{
void fitFolder(const FitJob& folders, const FitSettings& settings, const FolderOptions& options)
{
    const auto plan = planFolder(folders.input, {.reading = settings.reading, .findsSofa = true});
    makeFolders(folders.preset);
    if (!folders.report.empty())
        makeFolders(folders.report);
    const auto summary = findSummaryPlace(folders.preset);
    checkWritable(summary.path);
    if (summary.path.filename() != summaryFileName)
        printMessage("Note: " + inQuotes(folders.preset / summaryFileName) +
                     " was edited, or written by something else, so the summary goes to " +
                     inQuotes(summary.path.filename()) + ".");

    const FolderContext context{folders, settings, plan, summary, options.force};
    FolderRun run(plan, "fitted", {folders.input, folders.preset, folders.report});
    std::vector<FitSummary> fits(plan.items.size() + plan.unreadableFolders.size());
    run.forEach(options.numThreads, [&](size_t index, const Progress& progress)
                { return fitFolderEntry(context, plan.items[index], fits[index], progress); });
    writeFile(summary.path, summaryCsv(run, fits));

    using enum FolderOutcome::Status;
    print(options.asJson
              ? summaryJson(run, fits).dump()
              : std::to_string(run.count(done)) + " fitted, " + std::to_string(run.count(skipped)) +
                    " skipped as done, " + std::to_string(run.count(failed)) +
                    " failed. Summary: " + oneLine(toUtf8(summary.path)) + "\n");
    run.throwIfIncomplete();
}
} // namespace tailfit::cli
