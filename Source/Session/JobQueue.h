#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <functional>
#include <thread>

namespace tailfit
{
/** Runs jobs in turn on a thread of its own, which ends whenever they run out. */
class JobQueue
{
public:
    JobQueue() = default;

    /** Waits for the job that is running, and drops the rest. */
    ~JobQueue();
    JobQueue(const JobQueue&) = delete;
    JobQueue& operator=(const JobQueue&) = delete;

    /** Throws, and adds nothing, if the thread cannot start. What a job throws is dropped. */
    void add(std::function<void()> job);
    void waitUntilIdle();

    /** For a job that waits for something which cannot notify. Returns whether that is ready. If it
        is not, this first sleeps for the interval, and the queue counts as idle until it is. */
    bool idleUnless(const std::function<bool()>& isReady, std::chrono::milliseconds interval);

    /** Ends that sleep, if makeReady() returns true. The queue is then busy at once. */
    void resumeIf(const std::function<bool()>& makeReady);

private:
    void run();

    std::mutex mutex;
    std::condition_variable changed;
    std::deque<std::function<void()>> jobs;
    bool isRunning = false, isWorking = false, isEnding = false;
    std::thread thread;
};
} // namespace tailfit
