#include "Player/Wakeup.h"

#include <new>

#if defined(_WIN32)
#include <windows.h>
#elif defined(__APPLE__)
#include <dispatch/dispatch.h>
#else
#include <cerrno>
#include <ctime>
#include <semaphore.h>
#endif

namespace tailfit
{
#if defined(_WIN32)
struct Wakeup::Semaphore
{
    Semaphore() : handle(CreateSemaphoreW(nullptr, 0, 1, nullptr))
    {
        if (handle == nullptr)
            throw std::bad_alloc();
    }

    ~Semaphore() { CloseHandle(handle); }
    void release() { ReleaseSemaphore(handle, 1, nullptr); }
    void acquire() { WaitForSingleObject(handle, INFINITE); }

    bool acquireWithin(std::chrono::microseconds longest)
    {
        const auto milliseconds = std::chrono::ceil<std::chrono::milliseconds>(longest).count();
        return WaitForSingleObject(handle, static_cast<DWORD>(milliseconds)) == WAIT_OBJECT_0;
    }

    HANDLE handle;
};
#elif defined(__APPLE__)
// macOS has no unnamed POSIX semaphores.
struct Wakeup::Semaphore
{
    Semaphore() : handle(dispatch_semaphore_create(0))
    {
        if (handle == nullptr)
            throw std::bad_alloc();
    }

    ~Semaphore() { dispatch_release(handle); }
    void release() { dispatch_semaphore_signal(handle); }
    void acquire() { dispatch_semaphore_wait(handle, DISPATCH_TIME_FOREVER); }

    bool acquireWithin(std::chrono::nanoseconds longest)
    {
        return dispatch_semaphore_wait(handle, dispatch_time(DISPATCH_TIME_NOW, longest.count())) ==
               0;
    }

    dispatch_semaphore_t handle;
};
#else
struct Wakeup::Semaphore
{
    Semaphore()
    {
        if (sem_init(&handle, 0, 0) != 0)
            throw std::bad_alloc();
    }

    ~Semaphore() { sem_destroy(&handle); }
    void release() { sem_post(&handle); }

    void acquire()
    {
        while (sem_wait(&handle) != 0 && errno == EINTR)
            continue;
    }

    bool acquireWithin(std::chrono::nanoseconds longest)
    {
        constexpr int64_t nanosecondsPerSecond = 1'000'000'000;
        timespec end{};
        clock_gettime(CLOCK_MONOTONIC, &end);
        const auto nanoseconds = end.tv_nsec + longest.count();
        end.tv_sec += nanoseconds / nanosecondsPerSecond;
        end.tv_nsec = nanoseconds % nanosecondsPerSecond;
        return sem_clockwait(&handle, CLOCK_MONOTONIC, &end) == 0;
    }

    sem_t handle{};
};
#endif

Wakeup::Wakeup() : semaphore(std::make_unique<Semaphore>()) {}

Wakeup::~Wakeup() = default;

void Wakeup::notify()
{
    if (!isPending.exchange(true))
        semaphore->release();
}

void Wakeup::wait()
{
    semaphore->acquire();

    // An exchange, unlike a store, also makes the writes of every merged notifier visible.
    isPending.exchange(false);
}

void Wakeup::waitFor(std::chrono::microseconds longest)
{
    if (semaphore->acquireWithin(longest))
        isPending.exchange(false);
}
} // namespace tailfit
