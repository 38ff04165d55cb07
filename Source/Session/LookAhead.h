#pragma once

#include "Playback/ResponseMaker.h"
#include "Session/EntryJobs.h"
#include "Session/JobQueue.h"

#include <map>
#include <mutex>

namespace tailfit
{
/** Passes the draw of the room that was last taken from a LookAhead to the player, whose thread
    outlives that. */
class DrawnAhead
{
public:
    void offer(const std::shared_ptr<const Room>& room, ResponseMaker maker);

    /** Gives up the maker, if it is that room's. */
    std::optional<ResponseMaker> of(const Room* room);

private:
    std::mutex mutex;
    std::weak_ptr<const Room> offeredRoom;
    std::optional<ResponseMaker> offered;
};

/** Fits and draws the rooms that the user is likely to choose next, on a thread of its own, and
    keeps them in memory. Call it from any thread but the audio thread. */
class LookAhead
{
public:
    struct Plan
    {
        /** The entries in the direction of travel and against it, nearest first. */
        std::vector<Entry> onward, back;
        std::string presentKey;
        ImportOptions options;

        /** Returns what the player would draw for a result, if it is prepared. */
        std::function<std::optional<ResponseRequest>(const JobResult&)> requestFor;
    };

    explicit LookAhead(DrawnAhead& forPlayer) : drawn(forPlayer) {}
    ~LookAhead() { rest(); }
    LookAhead(const LookAhead&) = delete;
    LookAhead& operator=(const LookAhead&) = delete;

    /** Makes a plan on the thread, and follows any once the entry in hand is done. */
    void follow(std::function<std::optional<Plan>()> makePlan);

    /** Stops, and frees all that was prepared. */
    void rest();

    /** Returns an entry if it is prepared, and waits for it if it is in hand. Otherwise it stops
        the thread, so that the caller has the processor for it. */
    std::optional<JobResult> find(const Entry& entry, const ImportOptions& options,
                                  const Progress& progress);
    void waitUntilIdle() { queue.waitUntilIdle(); }

private:
    struct Prepared
    {
        uint64_t stamp = 0;
        ImportOptions options = {};

        /** It is empty for a file that is no room. */
        std::optional<JobResult> result = {};
        ResponseMaker maker = {};
    };

    void run(const Plan& plan, uint64_t planNumber);

    /** Returns whether the entry is a room. */
    bool prepare(const Entry& entry, const Plan& plan, uint64_t stopsAtStart);
    std::optional<Prepared> preparedFor(const Entry& entry, const ImportOptions& options);

    DrawnAhead& drawn;
    std::mutex mutex;
    std::condition_variable changed;
    std::map<std::string, Prepared> prepared;
    std::string keyInHand;
    std::atomic<uint64_t> newestPlan{0}, numStops{0};
    JobQueue queue;
};
} // namespace tailfit
