#include "Support/RealTimeWatch.h"

#include <atomic>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <utility>

#if defined(__GLIBC__) && !defined(TAILFIT_SANITIZED)
#define TAILFIT_CAN_WATCH 1
#include <cerrno>
#include <dlfcn.h>
#include <fstream>
#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>
#else
#define TAILFIT_CAN_WATCH 0
#endif

namespace tailfit::test
{
namespace
{
thread_local RealTimeFaults* watchedFaults = nullptr;
std::atomic<size_t> smallestRefused = SIZE_MAX;
} // namespace

MemoryShortage::MemoryShortage(size_t smallestRefusedBytes)
{
    smallestRefused = smallestRefusedBytes;
}

MemoryShortage::~MemoryShortage()
{
    smallestRefused = SIZE_MAX;
}

#if TAILFIT_CAN_WATCH
namespace
{
/** Returns the earlier limit. */
size_t limitAddressSpace(size_t numBytes)
{
    rlimit limit{};
    getrlimit(RLIMIT_AS, &limit);
    const auto earlier = std::exchange(limit.rlim_cur, numBytes);
    setrlimit(RLIMIT_AS, &limit);
    return earlier;
}
} // namespace

AddressLimit::AddressLimit(size_t spareBytes)
{
    size_t numPages = 0;
    std::ifstream("/proc/self/statm") >> numPages;
    earlierBytes = limitAddressSpace(numPages * static_cast<size_t>(getpagesize()) + spareBytes);
}

AddressLimit::~AddressLimit()
{
    limitAddressSpace(earlierBytes);
}
#else
AddressLimit::AddressLimit(size_t) {}
AddressLimit::~AddressLimit() = default;
#endif

RealTimeWatch::RealTimeWatch(RealTimeFaults& faults)
{
    watchedFaults = &faults;
}

RealTimeWatch::~RealTimeWatch()
{
    watchedFaults = nullptr;
}

bool RealTimeWatch::skipIfUnavailable()
{
    constexpr bool isUnavailable = TAILFIT_CAN_WATCH == 0;
    if constexpr (isUnavailable)
        std::puts("Skipped: allocations and locks cannot be watched in this build.");
    return isUnavailable;
}
} // namespace tailfit::test

#if TAILFIT_CAN_WATCH
namespace
{
using tailfit::test::RealTimeFaults;

void countFault(size_t RealTimeFaults::*kind)
{
    if (auto* faults = tailfit::test::watchedFaults)
        ++(faults->*kind);
}

template <typename Lock>
int countedLock(const char* name, Lock* lock)
{
    countFault(&RealTimeFaults::locks);
    thread_local const char* foundName = nullptr;
    thread_local int (*found)(Lock*) = nullptr;
    if (name != foundName)
    {
        found = reinterpret_cast<int (*)(Lock*)>(dlsym(RTLD_NEXT, name));
        foundName = name;
    }
    return found(lock);
}
} // namespace

// NOLINTBEGIN(readability-identifier-naming): glibc's names.
#pragma GCC visibility push(default)
extern "C"
{
    void* __libc_malloc(size_t);
    void* __libc_calloc(size_t, size_t);
    void* __libc_realloc(void*, size_t);
    void* __libc_memalign(size_t, size_t);
    void __libc_free(void*);

    void* malloc(size_t size) noexcept
    {
        countFault(&RealTimeFaults::allocations);
        return size < tailfit::test::smallestRefused ? __libc_malloc(size) : nullptr;
    }

    void* calloc(size_t count, size_t size) noexcept
    {
        countFault(&RealTimeFaults::allocations);
        return __libc_calloc(count, size);
    }

    void* realloc(void* memory, size_t size) noexcept
    {
        countFault(&RealTimeFaults::allocations);
        return __libc_realloc(memory, size);
    }

    void* memalign(size_t alignment, size_t size) noexcept
    {
        countFault(&RealTimeFaults::allocations);
        return __libc_memalign(alignment, size);
    }

    void* aligned_alloc(size_t alignment, size_t size) noexcept
    {
        return memalign(alignment, size);
    }

    int posix_memalign(void** memory, size_t alignment, size_t size) noexcept
    {
        *memory = memalign(alignment, size);
        return *memory != nullptr ? 0 : ENOMEM;
    }

    void free(void* memory) noexcept
    {
        if (memory != nullptr)
            countFault(&RealTimeFaults::frees);
        __libc_free(memory);
    }

    int pthread_mutex_lock(pthread_mutex_t* mutex) noexcept
    {
        return countedLock("pthread_mutex_lock", mutex);
    }

    int pthread_mutex_trylock(pthread_mutex_t* mutex) noexcept
    {
        return countedLock("pthread_mutex_trylock", mutex);
    }

    int pthread_rwlock_rdlock(pthread_rwlock_t* lock) noexcept
    {
        return countedLock("pthread_rwlock_rdlock", lock);
    }

    int pthread_rwlock_wrlock(pthread_rwlock_t* lock) noexcept
    {
        return countedLock("pthread_rwlock_wrlock", lock);
    }
}
#pragma GCC visibility pop
// NOLINTEND(readability-identifier-naming)
#endif
