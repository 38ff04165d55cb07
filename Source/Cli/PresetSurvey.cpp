#include "Cli/PresetSurvey.h"

#include "Catalogue/Catalogue.h"
#include "Catalogue/Facts.h"
#include "Cli/Console.h"
#include "Files/FileSystem.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <future>
#include <set>
#include <thread>

namespace tailfit::cli
{
namespace
{
using SurveyClock = std::chrono::steady_clock;

/** With the listing and the files that are then still open, a list takes under half a second. */
constexpr std::chrono::milliseconds quickSurveyTime(200);

/** A larger file could outlast that time alone. */
constexpr uint64_t largestQuickFileBytes = 8 << 20;

/** Reads on every core, in order, and starts no file after the deadline but each core's first. */
FactsIndex factsUntil(const std::vector<Entry>& unread, SurveyClock::time_point deadline)
{
    std::atomic<size_t> next = 0;
    const auto work = [&]
    {
        FactsIndex found;
        while (found.empty() || SurveyClock::now() < deadline)
        {
            const auto index = next++;
            if (index >= unread.size())
                break;
            found[unread[index].stamp] = readFacts(unread[index]);
        }
        return found;
    };
    std::vector<std::future<FactsIndex>> workers(
        std::min<size_t>(std::max(std::thread::hardware_concurrency(), 1u), unread.size()));
    for (auto& worker : workers)
        worker = std::async(std::launch::async, work);

    FactsIndex all;
    for (auto& worker : workers)
        all.merge(worker.get());
    return all;
}
} // namespace

std::vector<Entry> surveyedEntries(const Filter& filter)
{
    auto entries = *Catalogue().entries();
    auto unread = unsurveyed(entries, SIZE_MAX);
    const auto needsAll = filter.sortBy == SortBy::decay;
    if (!needsAll)
    {
        // What a search finds by name is read first.
        std::set<uint64_t> listed;
        for (const auto& entry : filter.apply(unread))
            listed.insert(entry.stamp);
        std::ranges::stable_partition(unread, [&](const Entry& entry)
                                      { return listed.contains(entry.stamp); });
        std::erase_if(unread, [](const Entry& entry)
                      { return statusOf(entry.path).numBytes > largestQuickFileBytes; });
    }

    const auto found = factsUntil(unread, needsAll ? SurveyClock::time_point::max()
                                                   : SurveyClock::now() + quickSurveyTime);
    if (!found.empty())
        addToFactsIndex(found);
    for (auto& entry : entries)
        if (!entry.facts && found.contains(entry.stamp))
            entry.facts = found.at(entry.stamp);

    if (const auto left =
            std::ranges::count_if(entries, [](const Entry& entry) { return !entry.facts; });
        left > 0)
        printNote("The time of " + std::to_string(left) +
                  " of your files is not known yet. --sort decay reads them all, once.");
    return filter.apply(entries);
}
} // namespace tailfit::cli
