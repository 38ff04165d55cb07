#pragma once

#include "Dsp/Progress.h"

#include <juce_events/juce_events.h>

#include <condition_variable>
#include <deque>
#include <thread>

namespace tailfit::ui
{
/** A queue of slow tasks that run in order on one background thread. Call it only from the message
    thread. Destroying it cancels the tasks, except those of runToEnd(), and no callback is made
    afterwards. */
class Worker : private juce::AsyncUpdater
{
public:
    /** A Task runs on the background thread. The Completion that it returns, which may be empty,
        then runs on the message thread. */
    using Completion = std::function<void()>;
    using Task = std::function<Completion(const Progress&)>;

    /** If a task throws, onFailure receives the exception's text on the message thread. */
    explicit Worker(std::function<void(const std::string&)> onFailure);
    ~Worker() override;

    /** Queues a task, replacing any of the same owner that has not started. A null owner replaces
        nothing. */
    void run(const void* owner, Task task);

    /** Queues a task whose work must not be lost, such as writing a file. The destructor waits for
        it and reports its failure, but drops its Completion. */
    void runToEnd(Task task);
    bool isIdle() const { return numUnfinished == 0; }

private:
    struct Job
    {
        const void* owner;
        Task task;
        bool mustEnd;
    };

    struct Outcome
    {
        Completion completion;
        bool mustBeReported = false;
    };

    void add(Job job);
    void work();
    void handleAsyncUpdate() override;

    std::function<void(const std::string&)> reportFailure;
    size_t numUnfinished = 0;

    std::mutex mutex;
    std::condition_variable wake;
    std::deque<Job> waiting;
    std::vector<Outcome> finished;
    std::atomic<bool> isStopping = false;
    std::thread thread;
};
} // namespace tailfit::ui
