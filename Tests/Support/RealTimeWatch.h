#pragma once

#include <cstddef>

namespace tailfit::test
{
/** What a real-time thread must never do, counted. */
struct RealTimeFaults
{
    size_t allocations = 0, frees = 0, locks = 0;
};

/** Adds this thread's faults, in any library, to a count for as long as it lives. */
class RealTimeWatch
{
public:
    explicit RealTimeWatch(RealTimeFaults& faults);
    ~RealTimeWatch();
    RealTimeWatch(const RealTimeWatch&) = delete;
    RealTimeWatch& operator=(const RealTimeWatch&) = delete;

    /** It works by replacing functions of glibc, so not elsewhere, and not under a sanitizer. */
    static bool isAvailable();
};
} // namespace tailfit::test
