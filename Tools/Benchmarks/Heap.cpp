#include "Heap.h"

#include <malloc.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <new>

namespace
{
std::atomic<size_t> heapBytes = 0, heapPeak = 0;

void* allocateCounted(size_t size, size_t alignment)
{
    void* memory = nullptr;
    if (posix_memalign(&memory, std::max(alignment, sizeof(void*)), std::max<size_t>(size, 1)) != 0)
        throw std::bad_alloc();

    const auto total = heapBytes += malloc_usable_size(memory);
    if (total > heapPeak)
        heapPeak = total;
    return memory;
}

[[gnu::noinline]] void freeCounted(void* memory)
{
    heapBytes -= malloc_usable_size(memory);
    std::free(memory);
}
} // namespace

// The standard library's other forms call these.

void* operator new(size_t size)
{
    return allocateCounted(size, alignof(std::max_align_t));
}

void* operator new(size_t size, std::align_val_t alignment)
{
    return allocateCounted(size, static_cast<size_t>(alignment));
}

void operator delete(void* memory) noexcept
{
    freeCounted(memory);
}

void operator delete(void* memory, size_t) noexcept
{
    freeCounted(memory);
}

void operator delete(void* memory, std::align_val_t) noexcept
{
    freeCounted(memory);
}

namespace tailfit::bench
{
HeapWatch::HeapWatch() : bytesAtStart(heapBytes)
{
    heapPeak = bytesAtStart;
}

size_t HeapWatch::bytesNow() const
{
    return heapBytes - bytesAtStart;
}

size_t HeapWatch::peakBytes() const
{
    return heapPeak - bytesAtStart;
}
} // namespace tailfit::bench
