#include "Cli/FolderRun.h"

#include "Cli/Arguments.h"
#include "Cli/Console.h"
#include "Cli/Interrupt.h"
#include "Files/Text.h"
#include "Wording/RefusalText.h"

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>

namespace tailfit::cli
{
void forEachItem(const FolderPlan& plan, size_t numThreads, std::string_view stage,
                 const std::function<void(size_t, const Progress&)>& visit)
{
    const auto numItems = plan.items.size();
    std::atomic<size_t> next = 0;
    std::atomic<double> numDone = 0;
    ProgressBar bar;

    const auto visitItem = [&](size_t index)
    {
        const auto label = std::string(stage) + toUtf8(plan.items[index].file.filename());
        double reached = 0;
        const auto advanceTo = [&](double fraction, std::string_view)
        {
            const auto step = std::clamp(fraction, reached, 1.0) - reached;
            reached = std::min(reached + step, 1.0);
            auto before = numDone.load();
            while (!numDone.compare_exchange_weak(before, before + step))
                continue;
            bar.show((before + step) / static_cast<double>(numItems), label);
            return true;
        };
        visit(index, Progress(advanceTo));
        advanceTo(1, "");
    };
    const auto work = [&]
    {
        try
        {
            for (auto index = next++; index < numItems && !isInterrupted(); index = next++)
                visitItem(index);
        }
        catch (const Cancelled&)
        {
            return;
        }
    };

    if (numThreads == 0)
        numThreads = std::max(std::thread::hardware_concurrency(), 1u);
    std::vector<std::future<void>> workers;
    while (workers.size() < std::min(numThreads, numItems))
        workers.push_back(std::async(std::launch::async, work));
    for (auto& worker : workers)
        worker.get();
}

FolderRun::FolderRun(const FolderPlan& planToRun, std::string participleOfWork,
                     std::vector<std::filesystem::path> rootsOfPaths)
    : plan(planToRun), participle(std::move(participleOfWork)), roots(std::move(rootsOfPaths))
{
    // The longest comes first, because one folder may lie in another.
    std::sort(roots.begin(), roots.end(),
              [](const auto& a, const auto& b) { return a.native().size() > b.native().size(); });
    for (const auto& item : plan.items)
        results.push_back({toUtf8(item.relativeFile)});
}

void FolderRun::forEach(size_t numThreads, const Work& work)
{
    std::atomic<size_t> numFinished = 0;
    const auto attempt = [&](size_t index, const Progress& progress)
    {
        auto& outcome = results[index];
        auto shown = outcome.file;
        try
        {
            outcome.status = work(index, progress);
        }
        catch (const Cancelled&)
        {
            throw;
        }
        catch (const std::exception& error)
        {
            const auto cause = causeText(error, Audience::command);
            const auto name = toUtf8(plan.items[index].file.filename());
            shown = cause.find(name) != std::string::npos ? cause : shown + ": " + cause;
            outcome.status = Status::failed;
            outcome.error = withRelativePaths(cause);
        }
        printMessage("[" + std::to_string(++numFinished) + "/" + std::to_string(plan.items.size()) +
                     "] " + nameOf(outcome.status) + ": " + shown);
    };
    forEachItem(plan, numThreads, "", attempt);

    for (const auto& folder : plan.unreadableFolders)
    {
        results.push_back({toUtf8(folder), Status::failed,
                           "cannot read the folder " + inQuotes(folder.empty() ? "." : folder)});
        printMessage("failed: " + results.back().error);
    }
}

size_t FolderRun::count(Status status) const
{
    return static_cast<size_t>(std::ranges::count(results, status, &FolderOutcome::status));
}

std::string FolderRun::nameOf(Status status) const
{
    switch (status)
    {
    case Status::pending:
        return "pending";
    case Status::skipped:
        return "skipped";
    case Status::failed:
        return "failed";
    case Status::done:
        break;
    }
    return participle;
}

void FolderRun::throwIfIncomplete() const
{
    if (count(Status::pending) > 0)
        throw Cancelled();
    if (const auto numFailed = count(Status::failed); numFailed > 0)
        throw Error(counted(numFailed, "file") + " could not be " + participle);
}

std::string FolderRun::withRelativePaths(std::string message) const
{
    for (const auto& root : roots)
        message = withPathsFrom(root, std::move(message));
    return message;
}

Argument jobsArgument(size_t& numThreads)
{
    return {"-j,--jobs", "N",
            "For a folder, how many files to work on at once (default: all cores)",
            into(numThreads, 1, 1024)};
}
} // namespace tailfit::cli
