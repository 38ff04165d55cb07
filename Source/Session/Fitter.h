#pragma once

#include "Match/RecordedSound.h"
#include "Player/Audio/InputTap.h"
#include "Session/FitReporter.h"
#include "Session/JobQueue.h"

namespace tailfit
{
/** Runs the jobs of Jobs.h on the fitter thread, and reports their progress, results and failures
    to the SceneStore. Call it from any thread but the audio thread. */
class Fitter
{
public:
    explicit Fitter(SceneStore& storeToFill) : store(storeToFill) {}

    /** Cancels the fit and waits for the thread. */
    ~Fitter() { reporter.cancel(); }
    Fitter(const Fitter&) = delete;
    Fitter& operator=(const Fitter&) = delete;

    /** Imports the room's take with the room's options. If the take is not loaded, it first reads
        the source files, and matches them instead if they are a recording. */
    void fit(LoadedRoom room, Slot slot);

    /** Runs any other work that gives a room. It may let a room play while that is checked. */
    using Preview = std::function<void(LoadedRoom)>;
    void load(FitStatus status, std::function<JobResult(const Progress&, const Preview&)> work);

    /** Runs the work once the present job has ended in any way, if there is memory to. */
    void afterwards(const std::function<void()>& work)
    {
        ignoringFailure([&] { queue.add(work); });
    }

    /** Fits a room's take again, reading its files anew if that changes what is taken from them. */
    void refit(LoadedRoom room, const ImportOptions& options, std::optional<Layout> layout,
               Slot slot);

    /** Reloads the files that a restored room was fitted from, and attaches them if they have
        not changed. Otherwise it posts a warning if Compare is on, as the sound then differs. */
    void findTake(const LoadedRoom& restored);

    /** Matches the room of a recording. With a dry take, the recording is the room's own. */
    void match(const LoadedRoom& present, const std::filesystem::path& recording,
               const TakeSelection& selection);
    void matchAgainst(const LoadedRoom& room, const std::filesystem::path& dry);

    /** Waits for the input to end, and then matches its room, or gives the room its tone. */
    void listen(Listening purpose, std::shared_ptr<InputTap::Listener> input,
                const LoadedRoom& room);
    void loadHead(const std::filesystem::path& file);
    void stopListening();
    void cancel() { reporter.cancel(); }

    /** Listening counts as idle, because it waits for the audio thread. */
    void waitUntilIdle() { queue.waitUntilIdle(); }

private:
    /** A job may change the start of the sentence that reports its failure. */
    using Job = std::function<JobResult(const Progress&, std::string& whatFails)>;

    void start(FitReporter::Ticket ticket, const std::string& whatFails, Job job);

    SceneStore& store;
    FitReporter reporter{store};
    std::mutex inputMutex;
    std::weak_ptr<InputTap::Listener> newestInput;
    JobQueue queue;
};
} // namespace tailfit
