#pragma once

#include "Dsp/Progress.h"

#include <juce_events/juce_events.h>

#include <condition_variable>
#include <deque>
#include <thread>

namespace tailfit::ui
{
/** Runs the window's slow work on one thread, which sleeps between tasks. Call it only from the
    message thread. Destroying it cancels the work, and nothing is called back after that. */
class Worker : private juce::AsyncUpdater
{
public:
    /** A task runs on the worker, and returns what is then to run on the message thread. */
    using Finish = std::function<void()>;
    using Task = std::function<Finish(const Progress&)>;

    /** onFailure gets the message of whatever a task throws. */
    explicit Worker(std::function<void(const std::string&)> onFailure);
    ~Worker() override;

    /** Replaces a task of the same owner that has not yet started. A null owner replaces none. */
    void run(const void* owner, Task task);
    bool isIdle() const { return numUnfinished == 0; }

private:
    void work();
    void handleAsyncUpdate() override;

    std::function<void(const std::string&)> fail;
    size_t numUnfinished = 0;

    std::mutex mutex;
    std::condition_variable wake;
    std::deque<std::pair<const void*, Task>> waiting;
    std::vector<Finish> finished;
    std::atomic<bool> isStopping = false;
    std::thread thread;
};
} // namespace tailfit::ui
