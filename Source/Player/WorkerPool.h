#pragma once

#include "Player/WorkSignal.h"

#include <condition_variable>
#include <functional>
#include <list>
#include <mutex>
#include <thread>

namespace tailfit
{
/** Threads that run recurring jobs. One only hands the jobs out, and a further worker starts only
    when all are busy. Allocators keep freed memory for each thread, so with a thread for each
    player, every one that was edited would hold tens of megabytes. */
class WorkerPool
{
public:
    using Clock = std::chrono::steady_clock;

    /** When a job wants its next turn. */
    struct NextTurn
    {
        Clock::time_point earliest = {};
        bool needsSignal = true;
    };

    /** Runs a function soon, and then as it asks, never twice at once. It must not throw. */
    class Job
    {
    public:
        /** The signal must outlive the job. */
        Job(std::shared_ptr<WorkerPool> poolToJoin, WorkSignal& signalToFollow,
            std::function<NextTurn()> functionToRun);

        /** Waits for a turn that has begun. */
        ~Job();
        Job(const Job&) = delete;
        Job& operator=(const Job&) = delete;

    private:
        friend WorkerPool;

        std::shared_ptr<WorkerPool> pool;
        WorkSignal& signal;
        std::function<NextTurn()> function;
        NextTurn next{.needsSignal = false};
        bool isRunning = false;
    };

    /** The pool of the process. It ends with its last user. */
    static std::shared_ptr<WorkerPool> shared();

    WorkerPool();
    ~WorkerPool() { stop(); }
    WorkerPool(const WorkerPool&) = delete;
    WorkerPool& operator=(const WorkerPool&) = delete;

private:
    struct Worker
    {
        Job* job = nullptr;
        std::condition_variable hasJob;
        std::thread thread;
    };

    void dispatch();
    void work(Worker& worker);
    void stop();

    // The mutex must be held for these.
    Clock::time_point startDueJobs();
    Worker* idleWorker();
    void addWorker();

    const std::shared_ptr<Wakeup> wakeup = std::make_shared<Wakeup>();
    std::mutex mutex;
    std::condition_variable turnEnded;

    /** The one whose last turn began longest ago is first. */
    std::list<Job*> jobs;
    std::list<Worker> workers;
    std::thread dispatcher;
    bool isEnding = false;
};
} // namespace tailfit
