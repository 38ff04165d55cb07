#include "Dsp/SpareMemory.h"

#ifdef _WIN32
#include <cstdlib>
#else
#include <sys/mman.h>
#endif

namespace tailfit
{
bool hasSpareBytes(size_t numBytes)
{
#ifdef _WIN32
    void* volatile block = std::malloc(numBytes);
    const auto isGiven = block != nullptr;
    std::free(block);
    return isGiven;
#else
    // A malloc() that fails would make glibc reserve another arena of 64 MB.
    auto* block = mmap(nullptr, numBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
    return block != MAP_FAILED && munmap(block, numBytes) == 0;
#endif
}
} // namespace tailfit
