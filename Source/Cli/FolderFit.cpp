#include "Cli/FolderFit.h"

#include "Cli/Console.h"
#include "Cli/FolderPlan.h"
#include "Cli/FolderSummary.h"
#include "Cli/Interrupt.h"
#include "Cli/Output.h"
#include "Cli/RoomSummary.h"
#include "Files/FileSystem.h"
#include "Files/FolderTree.h"
#include "Files/Preset/Preset.h"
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

std::filesystem::path withExtension(std::filesystem::path stem, std::string_view ending)
{
    return stem += ending;
}

bool wasFittedWith(const Room& room, const FitSettings& settings)
{
    // A room that was kept whole may have been kept on request, so it is fitted again to be sure.
    const auto automatic = isSpace(room.sound) ? Keep::early : Keep::all;
    const auto keep = settings.fitting.keep == Keep::automatic ? automatic : settings.fitting.keep;
    const auto* fitted = std::get_if<Fitted>(&room.origin);
    const auto& layout = room.model().layout;
    return (fitted != nullptr ? fitted->method : FitMethod::subband) == settings.fitting.method &&
           keptIn(room) == keep && settings.reading.layout.value_or(layout) == layout;
}

/** The preset of an earlier run, if it is valid, newer than its sources and has the same settings.
 */
std::optional<Room> loadUpToDateRoom(const FitJob& job, const FileGroup& sources,
                                     const FitSettings& settings)
{
    const auto preset = statusOf(job.preset);
    if (preset.error || (!job.report.empty() && statusOf(job.report).error))
        return std::nullopt;
    for (const auto& file : sources.files)
        if (statusOf(file).written > preset.written)
            return std::nullopt;

    try
    {
        auto room = loadPreset(job.preset).room;
        return wasFittedWith(room, settings) ? std::optional(std::move(room)) : std::nullopt;
    }
    catch (const NewerFormat&)
    {
        throw;
    }
    catch (const Error&)
    {
        return std::nullopt;
    }
}

/** Runs the planned fits on a pool of threads. */
class FolderRun
{
public:
    FolderRun(const FitJob& foldersToUse, const FitSettings& settingsToUse, const FolderPlan& plan,
              bool forceAll)
        : folders(foldersToUse), settings(settingsToUse), fits(plan.fits), force(forceAll)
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
            try
            {
                fitOrSkip(fits[i], outcome);
            }
            catch (const Cancelled&)
            {
                return;
            }
            catch (const std::exception& error)
            {
                outcome.status = Outcome::failed;
                outcome.message = error.what();
            }

            printMessage("[" + std::to_string(++numDone) + "/" + std::to_string(fits.size()) +
                         "] " + std::string(statusName(outcome.status)) + ": " +
                         (outcome.status == Outcome::failed ? outcome.message : outcome.file));
        }
    }

    void fitOrSkip(const PlannedFit& fit, FitOutcome& outcome)
    {
        const auto preset = withExtension(fit.outputStem, presetExtension);
        FitJob job{fit.sources.files.front(), folders.preset / preset};
        if (!folders.report.empty())
            job.report = folders.report / withExtension(fit.outputStem, ".html");

        const auto finished = force ? std::nullopt : loadUpToDateRoom(job, fit.sources, settings);
        outcome.summarise(finished ? *finished : fitAndSave(fit, job));
        outcome.status = finished ? Outcome::skipped : Outcome::fitted;
        outcome.preset = toUtf8(preset);
    }

    Room fitAndSave(const PlannedFit& fit, const FitJob& job)
    {
        makeFolders(job.preset.parent_path());
        if (!job.report.empty())
            makeFolders(job.report.parent_path());

        auto fileSettings = settings;
        if (fileSettings.labels.category.empty())
            fileSettings.labels.category = toUtf8(fit.outputStem.parent_path().filename());

        const Progress progress(
            [&](double fraction, std::string_view)
            {
                bar.show((static_cast<double>(numDone) + fraction) /
                             static_cast<double>(fits.size()),
                         fit.sources.name);
                return true;
            });
        return runFitJob(job, fileSettings, progress).room;
    }

    const FitJob& folders;
    const FitSettings& settings;
    const std::vector<PlannedFit>& fits;
    bool force;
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

    const auto summary = folders.preset / "summary.csv";
    makeFolders(folders.preset);
    checkTextOutput(summary);

    const size_t numCores = std::max(std::thread::hardware_concurrency(), 1u);
    auto outcomes = FolderRun(folders, settings, plan, options.force)
                        .run(options.numThreads > 0 ? options.numThreads : numCores);
    for (const auto& folder : plan.unreadableFolders)
    {
        outcomes.push_back({toUtf8(folder), "", Outcome::failed,
                            "cannot read the folder " + inQuotes(folders.input / folder)});
        printMessage("failed: " + outcomes.back().message);
    }
    writeFile(summary, summaryCsv(outcomes));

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
                    " failed. Summary: " + oneLine(toUtf8(summary)) + "\n");

    if (countWithStatus(Outcome::pending) > 0)
        throw Cancelled();
    if (const auto numFailed = countWithStatus(Outcome::failed); numFailed > 0)
        throw Error(counted(numFailed, "file") + " could not be fitted");
}
} // namespace tailfit::cli
