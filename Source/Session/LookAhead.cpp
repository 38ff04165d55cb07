#include "Session/LookAhead.h"

#include "Session/HeldState.h"

#include <set>

namespace tailfit
{
void DrawnAhead::offer(const std::shared_ptr<const Room>& room, ResponseMaker maker)
{
    const std::lock_guard lock(mutex);
    offeredRoom = room;
    offered = std::move(maker);
}

std::optional<ResponseMaker> DrawnAhead::of(const Room* room)
{
    const std::lock_guard lock(mutex);
    return offeredRoom.lock().get() == room ? std::exchange(offered, std::nullopt) : std::nullopt;
}

void LookAhead::follow(std::function<std::optional<Plan>()> makePlan)
{
    // Without a thread to spare, each step is only slower.
    ignoringFailure(
        [&]
        {
            queue.add(
                [this, number = ++newestPlan, make = std::move(makePlan)]
                {
                    if (const auto plan = number == newestPlan ? make() : std::nullopt)
                        run(*plan, number);
                });
        });
}

void LookAhead::rest()
{
    const std::lock_guard lock(mutex);
    ++newestPlan;
    ++numStops;
    prepared.clear();
}

void LookAhead::run(const Plan& plan, uint64_t planNumber)
{
    // Each stop also ends the plan, so none is missed if they are counted before that is checked.
    const uint64_t stopsAtStart = numStops;
    std::set<std::string> wanted{plan.presentKey};
    const auto prepareFirstRoom = [&](const std::vector<Entry>& entries, size_t from)
    {
        for (; from < entries.size() && planNumber == newestPlan; ++from)
        {
            wanted.insert(entries[from].key());
            if (prepare(entries[from], plan, stopsAtStart))
                break;
        }
        return from;
    };

    const auto next = prepareFirstRoom(plan.onward, 0);
    prepareFirstRoom(plan.onward, next + 1);
    prepareFirstRoom(plan.back, 0);

    // A plan that was cut short has not seen all that the next one will want.
    constexpr size_t mostKeptMeanwhile = 8;
    const std::lock_guard lock(mutex);
    if (planNumber == newestPlan || prepared.size() > mostKeptMeanwhile)
        std::erase_if(prepared, [&](const auto& item) { return !wanted.contains(item.first); });
}

std::optional<LookAhead::Prepared> LookAhead::preparedFor(const Entry& entry,
                                                          const ImportOptions& options)
{
    const auto stamp = entry.factory ? 0 : stampOfFile(entry.path);
    const std::lock_guard lock(mutex);
    const auto found = prepared.find(entry.key());
    if (found == prepared.end() || found->second.stamp != stamp ||
        found->second.options.keep != options.keep ||
        found->second.options.method != options.method)
        return std::nullopt;
    return found->second;
}

bool LookAhead::prepare(const Entry& entry, const Plan& plan, uint64_t stopsAtStart)
{
    const Progress progress([&](double, std::string_view) { return stopsAtStart == numStops; });
    const auto setInHand = [this](std::string key)
    {
        const std::lock_guard lock(mutex);
        keyInHand = std::move(key);
        changed.notify_all();
    };

    auto item = preparedFor(entry, plan.options);
    setInHand(entry.key());
    if (!item)
    {
        item = Prepared{entry.factory ? 0 : stampOfFile(entry.path), plan.options};
        ignoringFailure(
            [&]
            {
                requireSpareMemory();
                item->result = loadedEntry(entry, plan.options, progress, [](const LoadedRoom&) {});
            });
    }

    // A maker that has drawn for these controls already does little here.
    ignoringFailure(
        [&]
        {
            if (const auto request = item->result ? plan.requestFor(*item->result) : std::nullopt)
                item->maker.make(*request, progress);
        });

    if (const std::lock_guard lock(mutex); stopsAtStart == numStops)
        prepared[entry.key()] = *item;
    setInHand("");
    return item->result.has_value();
}

std::optional<JobResult> LookAhead::find(const Entry& entry, const ImportOptions& options,
                                         const Progress& progress)
{
    constexpr std::chrono::milliseconds cancelInterval(10);
    const auto key = entry.key();
    for (std::unique_lock lock(mutex);
         !changed.wait_for(lock, cancelInterval, [&] { return keyInHand != key; });)
    {
        lock.unlock();
        progress.report(0, "Fitting");
        lock.lock();
    }

    if (auto item = preparedFor(entry, options))
    {
        if (item->result)
            drawn.offer(item->result->room.room, std::move(item->maker));
        return std::move(item->result);
    }
    ++newestPlan;
    ++numStops;
    return std::nullopt;
}
} // namespace tailfit
