#include "Cli/Heap.h"

#include <cstdint>
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#endif

namespace tailfit::cli
{
void tuneHeap()
{
#ifdef __GLIBC__
    constexpr int megabyte = 1 << 20;
    mallopt(M_MMAP_THRESHOLD, 32 * megabyte);
    mallopt(M_TRIM_THRESHOLD, 128 * megabyte);

    // MADV_HUGEPAGE stays set on these pages after free(), so later allocations benefit. They are
    // one block, since a large page cannot hold the header that lies between two.
    constexpr size_t largePage = 2 * megabyte, size = 48 * largePage;
    constexpr int defaultMostMappings = 65536;
    mallopt(M_MMAP_MAX, 0);
    auto* block = static_cast<char*>(std::malloc(size + largePage));
    mallopt(M_MMAP_MAX, defaultMostMappings);
    if (block == nullptr)
        return;

    // What lies before the first large page stays allocated, so that it is never touched.
    const auto lead = largePage - reinterpret_cast<uintptr_t>(block) % largePage;
    madvise(block + lead, size, MADV_HUGEPAGE);
    [[maybe_unused]] static void* volatile unused = std::realloc(block, lead);
#endif
}
} // namespace tailfit::cli
