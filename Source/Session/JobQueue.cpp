#include "Session/JobQueue.h"
#include "Dsp/Error.h"

namespace tailfit
{
JobQueue::~JobQueue()
{
    {
        const std::lock_guard lock(mutex);
        isEnding = true;
    }
    changed.notify_all();
    if (thread.joinable())
        thread.join();
}

void JobQueue::add(std::function<void()> job)
{
    const std::lock_guard lock(mutex);
    if (!isRunning)
    {
        if (thread.joinable())
            thread.join();
        thread = std::thread([this] { run(); });
        isRunning = true;
    }
    jobs.push_back(std::move(job));
    changed.notify_all();
}

void JobQueue::run()
{
    std::unique_lock lock(mutex);
    while (!isEnding && !jobs.empty())
    {
        auto job = std::move(jobs.front());
        jobs.pop_front();
        isWorking = true;
        lock.unlock();
        ignoringFailure(job);
        job = nullptr;
        lock.lock();
        isWorking = false;
        changed.notify_all();
    }
    isRunning = false;
}

void JobQueue::waitUntilIdle()
{
    std::unique_lock lock(mutex);
    changed.wait(lock, [this] { return jobs.empty() && !isWorking; });
}

bool JobQueue::idleUnless(const std::function<bool()>& isReady, std::chrono::milliseconds interval)
{
    std::unique_lock lock(mutex);
    isWorking = isReady();
    if (isWorking)
        return true;
    changed.notify_all();
    changed.wait_for(lock, interval);
    return false;
}

void JobQueue::resumeIf(const std::function<bool()>& makeReady)
{
    const std::lock_guard lock(mutex);
    if (makeReady())
    {
        isWorking = true;
        changed.notify_all();
    }
}
} // namespace tailfit
