#pragma once

#include <atomic>
#include <chrono>
#include <memory>

namespace tailfit
{
/** Lets one thread sleep until it is notified. It rests on the system's own semaphore, because
    some standard libraries take a lock in condition variables, semaphores and atomic waits. */
class Wakeup
{
public:
    Wakeup();
    ~Wakeup();

    /** Takes no lock and never waits, so the audio thread may call it. */
    void notify();

    /** Returns once there has been a notification since the last return. Several count as one, so
        look for all work after each return. */
    void wait();

    /** As wait(), but it also returns after about this time. */
    void waitFor(std::chrono::microseconds longest);

private:
    struct Semaphore;

    std::unique_ptr<Semaphore> semaphore;
    std::atomic<bool> isPending = false;
};
} // namespace tailfit
