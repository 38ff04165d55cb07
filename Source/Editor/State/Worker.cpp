#include "Editor/State/Worker.h"

namespace tailfit::ui
{
Worker::Worker(std::function<void(const std::string&)> onFailure)
    : reportFailure(std::move(onFailure)), thread([this] { work(); })
{
}

Worker::~Worker()
{
    {
        const std::lock_guard lock(mutex);
        isStopping = true;
        std::erase_if(waiting, [](const Job& job) { return !job.mustEnd; });
    }
    wake.notify_one();
    thread.join();
    cancelPendingUpdate();
    for (const auto& outcome : finished)
        if (outcome.mustBeReported)
            ignoringFailure(outcome.completion);
}

void Worker::run(const void* owner, Task task)
{
    add({owner, std::move(task), false});
}

void Worker::runToEnd(Task task)
{
    add({nullptr, std::move(task), true});
}

void Worker::add(Job job)
{
    const std::lock_guard lock(mutex);
    if (job.owner != nullptr)
        numUnfinished -=
            std::erase_if(waiting, [&](const Job& other) { return other.owner == job.owner; });
    waiting.push_back(std::move(job));
    ++numUnfinished;
    wake.notify_one();
}

void Worker::work()
{
    std::unique_lock lock(mutex);
    for (;;)
    {
        wake.wait(lock, [this] { return isStopping || !waiting.empty(); });
        if (waiting.empty())
            return;

        const auto job = std::move(waiting.front());
        waiting.pop_front();
        lock.unlock();
        Outcome outcome;
        try
        {
            outcome.completion = job.task(
                Progress([&](double, std::string_view) { return job.mustEnd || !isStopping; }));
        }
        catch (const std::exception& error)
        {
            outcome = {[this, message = std::string(error.what())] { reportFailure(message); },
                       job.mustEnd};
        }
        lock.lock();
        finished.push_back(std::move(outcome));
        triggerAsyncUpdate();
    }
}

void Worker::handleAsyncUpdate()
{
    std::vector<Outcome> ready;
    {
        const std::lock_guard lock(mutex);
        ready.swap(finished);
    }
    for (const auto& outcome : ready)
    {
        --numUnfinished;
        try
        {
            if (outcome.completion)
                outcome.completion();
        }
        catch (const std::exception& error)
        {
            ignoringFailure([&] { reportFailure(error.what()); });
        }
    }
}
} // namespace tailfit::ui
