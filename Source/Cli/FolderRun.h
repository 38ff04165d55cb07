#pragma once

#include "Cli/Command.h"
#include "Cli/FolderPlan.h"
#include "Dsp/Progress.h"

namespace tailfit::cli
{
/** What became of one item of a folder, or of a subfolder that could not be read. */
struct FolderOutcome
{
    enum class Status
    {
        pending,
        done,
        skipped,
        failed
    };

    /** Relative to the input folder. */
    std::string file;
    Status status = Status::pending;

    /** The cause of a failure. */
    std::string error = {};
};

/** Works through a plan on a pool of threads, with a progress bar and a line for each item. An
    item that fails is reported and the rest go on. After Ctrl-C the rest stay pending.

        FolderRun run(plan, "fitted", {input, output});
        run.forEach(numThreads, [&](size_t index, const Progress&) { ...; return Status::done; });
        run.throwIfIncomplete();
*/
class FolderRun
{
public:
    using Status = FolderOutcome::Status;

    /** Is given an item's index in the plan. Returns done or skipped, or throws. */
    using Work = std::function<Status(size_t index, const Progress&)>;

    /** The participle says what is done to an item. The outcomes may be passed on to others, so the
        paths in their errors start at one of the roots. */
    FolderRun(const FolderPlan& planToRun, std::string participleOfWork,
              std::vector<std::filesystem::path> rootsOfPaths = {});

    /** With 0 threads, it uses one for each core. */
    void forEach(size_t numThreads, const Work& work);

    /** Those of the plan's items come first, in its order. */
    const std::vector<FolderOutcome>& outcomes() const { return results; }

    size_t count(Status status) const;
    std::string nameOf(Status status) const;

    /** Throws Cancelled if an item is still pending, and else Error if one has failed. */
    void throwIfIncomplete() const;

private:
    std::string withRelativePaths(std::string message) const;

    const FolderPlan& plan;
    std::string participle;
    std::vector<std::filesystem::path> roots;
    std::vector<FolderOutcome> results;
};

/** Calls a function for each item on a pool of threads, with a progress bar, until Ctrl-C. The
    function may throw only Cancelled. */
void forEachItem(const FolderPlan& plan, size_t numThreads, std::string_view stage,
                 const std::function<void(size_t index, const Progress&)>& visit);

/** -j, which every command that takes a folder has. */
Argument jobsArgument(size_t& numThreads);
} // namespace tailfit::cli
