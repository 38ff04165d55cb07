#include "Cli/FolderFit.h"

#include "Cli/Console.h"
#include "Cli/FolderEntryFit.h"
#include "Cli/Interrupt.h"
#include "Cli/Output.h"
#include "Files/FolderTree.h"
#include "Files/Text.h"
#include "Files/WholeFile.h"

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>

namespace tailfit::cli
{
namespace
{
using Outcome = FitOutcome::Status;

/** The summary may be passed on with the presets, so its paths start at the job's folders. */
std::string withRelativePaths(std::string message, const FitJob& folders)
{
    // The longest comes first, because one folder may lie in another.
    std::array roots{folders.input, folders.preset, folders.report};
    std::sort(roots.begin(), roots.end(),
              [](const auto& a, const auto& b) { return a.native().size() > b.native().size(); });
    for (const auto& root : roots)
        message = withPathsFrom(root, std::move(message));
    return message;
}

/** Runs the planned fits on a pool of threads. */
class FolderRun
{
public:
    explicit FolderRun(const FolderContext& contextToUse)
        : context(contextToUse), fits(context.plan.fits)
    {
        for (const auto& fit : fits)
            outcomes.push_back(
                {toUtf8(fit.outputStem.parent_path() / fit.sources.files.front().filename())});
    }

    std::vector<FitOutcome> run(size_t numThreads)
    {
        std::vector<std::future<void>> workers;
        while (workers.size() < std::min(numThreads, fits.size()))
            workers.push_back(std::async(std::launch::async, [this] { work(); }));
        for (auto& worker : workers)
            worker.get();
        return std::move(outcomes);
    }

private:
    void work()
    {
        for (auto i = nextFit++; i < fits.size() && !isInterrupted(); i = nextFit++)
        {
            auto& outcome = outcomes[i];
            auto shown = outcome.file;
            try
            {
                fitFolderEntry(context, fits[i], outcome, progressOf(fits[i]));
            }
            catch (const Cancelled&)
            {
                return;
            }
            catch (const std::exception& error)
            {
                shown = error.what();
                outcome.status = Outcome::failed;
                outcome.message = withRelativePaths(shown, context.folders);
            }

            printMessage("[" + std::to_string(++numDone) + "/" + std::to_string(fits.size()) +
                         "] " + std::string(statusName(outcome.status)) + ": " + shown);
        }
    }

    Progress progressOf(const PlannedFit& fit)
    {
        return Progress(
            [this, &fit](double fraction, std::string_view)
            {
                bar.show((static_cast<double>(numDone) + fraction) /
                             static_cast<double>(fits.size()),
                         fit.sources.name);
                return true;
            });
    }

    const FolderContext& context;
    const std::vector<PlannedFit>& fits;
    std::vector<FitOutcome> outcomes;
    std::atomic<size_t> nextFit = 0, numDone = 0;
    ProgressBar bar;
};
} // namespace

void fitFolder(const FitJob& folders, const FitSettings& settings, const FolderOptions& options)
{
    const auto plan = planFolder(folders.input, settings.reading.findPartner);
    if (plan.fits.empty() && plan.unreadableFolders.empty())
        throw Error("there are no audio files in " + inQuotes(folders.input));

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
    const size_t numCores = std::max(std::thread::hardware_concurrency(), 1u);
    auto outcomes = FolderRun(context).run(options.numThreads > 0 ? options.numThreads : numCores);
    for (const auto& folder : plan.unreadableFolders)
    {
        outcomes.push_back({toUtf8(folder), "", Outcome::failed,
                            "cannot read the folder " + inQuotes(folder.empty() ? "." : folder)});
        printMessage("failed: " + outcomes.back().message);
    }
    writeFile(summary.path, summaryCsv(outcomes));

    const auto countWithStatus = [&](Outcome status)
    {
        return static_cast<size_t>(std::count_if(outcomes.begin(), outcomes.end(),
                                                 [&](const FitOutcome& outcome)
                                                 { return outcome.status == status; }));
    };
    print(options.asJson
              ? summaryJson(outcomes).dump()
              : std::to_string(countWithStatus(Outcome::fitted)) + " fitted, " +
                    std::to_string(countWithStatus(Outcome::skipped)) + " skipped as done, " +
                    std::to_string(countWithStatus(Outcome::failed)) +
                    " failed. Summary: " + oneLine(toUtf8(summary.path)) + "\n");

    if (countWithStatus(Outcome::pending) > 0)
        throw Cancelled();
    if (const auto numFailed = countWithStatus(Outcome::failed); numFailed > 0)
        throw Error(counted(numFailed, "file") + " could not be fitted");
}
} // namespace tailfit::cli
