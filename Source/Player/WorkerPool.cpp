#include "Player/WorkerPool.h"

#include "Dsp/Error.h"

#include <algorithm>

namespace tailfit
{
namespace
{
/** Fewer would let a few long draws hold up a preview. More would keep more memory, and take cores
    from the host. These serve about forty controls that move at once. */
constexpr size_t mostWorkers = 4;
} // namespace

WorkerPool::Job::Job(std::shared_ptr<WorkerPool> poolToJoin, WorkSignal& signalToFollow,
                     std::function<NextTurn()> functionToRun)
    : pool(std::move(poolToJoin)), signal(signalToFollow), function(std::move(functionToRun))
{
    const std::lock_guard lock(pool->mutex);
    pool->jobs.push_back(this);
    signal.connect(pool->wakeup);
    pool->wakeup->notify();
}

WorkerPool::Job::~Job()
{
    std::unique_lock lock(pool->mutex);
    pool->jobs.remove(this);
    pool->turnEnded.wait(lock, [this] { return !isRunning; });
}

std::shared_ptr<WorkerPool> WorkerPool::shared()
{
    static std::mutex mutex;
    static std::weak_ptr<WorkerPool> inUse;

    const std::lock_guard lock(mutex);
    auto pool = inUse.lock();
    if (pool == nullptr)
        inUse = pool = std::make_shared<WorkerPool>();
    return pool;
}

WorkerPool::WorkerPool()
{
    addWorker();
    try
    {
        dispatcher = std::thread([this] { dispatch(); });
    }
    catch (...)
    {
        stop();
        throw;
    }
}

void WorkerPool::stop()
{
    std::unique_lock lock(mutex);
    isEnding = true;
    lock.unlock();

    wakeup->notify();
    if (dispatcher.joinable())
        dispatcher.join();
    for (auto& worker : workers)
    {
        worker.hasJob.notify_one();
        worker.thread.join();
    }
}

void WorkerPool::addWorker()
{
    // It is listed only once its thread has started.
    std::list<Worker> added(1);
    added.front().thread = std::thread([this, &worker = added.front()] { work(worker); });
    workers.splice(workers.end(), added);
}

/** The first is preferred, so that the others' memory stays small. */
WorkerPool::Worker* WorkerPool::idleWorker()
{
    if (const auto idle = std::ranges::find(workers, nullptr, &Worker::job); idle != workers.end())
        return &*idle;

    return workers.size() < mostWorkers && ignoringFailure([this] { addWorker(); })
               ? &workers.back()
               : nullptr;
}

/** Returns the time at which the next one is due. */
WorkerPool::Clock::time_point WorkerPool::startDueJobs()
{
    const auto now = Clock::now();
    auto soonest = Clock::time_point::max();
    std::list<Job*> started;
    for (auto following = jobs.begin(); following != jobs.end();)
    {
        const auto place = following++;
        auto& job = **place;
        if (job.isRunning || (job.next.needsSignal && !job.signal.isRaised()))
            continue;

        if (job.next.earliest > now)
            soonest = std::min(soonest, job.next.earliest);
        else if (auto* worker = idleWorker())
        {
            job.signal.lower();
            job.isRunning = true;
            worker->job = &job;
            worker->hasJob.notify_one();
            started.splice(started.end(), jobs, place);
        }
    }
    jobs.splice(jobs.end(), started);
    return soonest;
}

void WorkerPool::dispatch()
{
    for (std::unique_lock lock(mutex); !isEnding; lock.lock())
    {
        const auto due = startDueJobs();
        lock.unlock();
        if (due == Clock::time_point::max())
            wakeup->wait();
        else if (const auto now = Clock::now(); due > now)
            wakeup->waitFor(std::chrono::ceil<std::chrono::microseconds>(due - now));
    }
}

void WorkerPool::work(Worker& worker)
{
    std::unique_lock lock(mutex);
    while (true)
    {
        worker.hasJob.wait(lock, [&] { return worker.job != nullptr || isEnding; });
        if (worker.job == nullptr)
            return;

        auto& job = *worker.job;
        lock.unlock();
        const auto next = job.function();
        lock.lock();

        job.next = next;
        job.isRunning = false;
        worker.job = nullptr;
        turnEnded.notify_all();
        wakeup->notify();
    }
}
} // namespace tailfit
