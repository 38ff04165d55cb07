#pragma once

#include <atomic>
#include <cstdint>

namespace tailfit
{
/** Lets a thread sleep until there is news. Unlike a condition variable it takes no lock to ring,
    so the audio thread may do so. */
class Wakeup
{
public:
    void ring()
    {
        ++rings;
        rings.notify_all();
    }

    /** Read this before looking for work, and pass it to sleepUnlessRungSince() after. */
    uint32_t count() const { return rings; }
    void sleepUnlessRungSince(uint32_t earlierCount) const { rings.wait(earlierCount); }

private:
    std::atomic<uint32_t> rings{0};
};
} // namespace tailfit
