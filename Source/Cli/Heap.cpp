#include "Cli/Heap.h"

#include <array>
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

    // MADV_HUGEPAGE stays set on these pages after free(), so later allocations benefit.
    // Each block is under the threshold, so that it comes from the heap.
    constexpr size_t largePage = 2 * megabyte, size = 12 * largePage;
    std::array<void*, 4> blocks{};
    for (auto& block : blocks)
        block = std::aligned_alloc(largePage, size);
    for (auto* block : blocks)
        if (block != nullptr)
        {
            madvise(block, size, MADV_HUGEPAGE);
            std::free(block);
        }
#endif
}
} // namespace tailfit::cli
