#include "Player/WorkerPool.h"
#include "Support/Catch.h"

#include <future>
#include <optional>
#include <set>

namespace tailfit::test
{
TEST_CASE("Jobs that take turns share a few threads, and lose no signal", "[storm]")
{
    struct Counter
    {
        WorkSignal signal;
        std::atomic<int> wanted = 0;
        std::optional<WorkerPool::Job> job;
    };

    // A lost signal would leave this thread asleep.
    std::mutex mutex;
    std::set<std::thread::id> threads;
    Wakeup answered;
    std::atomic<int> total = 0;
    std::vector<Counter> counters(200);
    for (auto& counter : counters)
        counter.job.emplace(WorkerPool::shared(), counter.signal,
                            [&]
                            {
                                const std::lock_guard lock(mutex);
                                threads.insert(std::this_thread::get_id());
                                total += counter.wanted.exchange(0);
                                answered.notify();
                                return WorkerPool::NextTurn();
                            });

    for (int round = 1; round <= 20; ++round)
    {
        for (auto& counter : counters)
        {
            ++counter.wanted;
            counter.signal.raise();
        }
        while (total < round * static_cast<int>(counters.size()))
            answered.wait();
    }
    counters.clear();
    CHECK(total == 4000);
    CHECK(threads.size() <= 4);
}

TEST_CASE("A job that is busy holds up no other, which gets its turn at the time that it asked for")
{
    using Clock = WorkerPool::Clock;
    const auto pool = std::make_shared<WorkerPool>();
    std::promise<Clock::time_point> secondTurn;
    const auto time = secondTurn.get_future().share();
    WorkSignal busySignal, timedSignal;
    const WorkerPool::Job busy(pool, busySignal,
                               [time]
                               {
                                   time.wait();
                                   return WorkerPool::NextTurn();
                               });

    const auto due = Clock::now() + std::chrono::milliseconds(30);
    const WorkerPool::Job timed(pool, timedSignal,
                                [&, numTurns = 0]() mutable
                                {
                                    if (++numTurns == 2)
                                        secondTurn.set_value(Clock::now());
                                    return WorkerPool::NextTurn{due, numTurns > 1};
                                });
    CHECK(time.get() >= due);
}
} // namespace tailfit::test
