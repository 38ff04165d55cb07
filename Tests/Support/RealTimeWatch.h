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

    /** The watch replaces functions of glibc, so it works only with glibc and without a sanitizer.
        Elsewhere this prints the line by which CTest lists a skip, and returns true. Every test
        that uses the watch starts with it, and is tagged [realtime]. */
    static bool skipIfUnavailable();
};

/** While it lives, `new` and malloc() refuse large blocks on every thread. It works where the watch
    does. */
class MemoryShortage
{
public:
    explicit MemoryShortage(size_t smallestRefusedBytes);
    ~MemoryShortage();
    MemoryShortage(const MemoryShortage&) = delete;
    MemoryShortage& operator=(const MemoryShortage&) = delete;
};

/** Does what `ulimit -v` does while it lives, with so much to spare beyond what the process uses
    now. It too works where the watch does. */
struct AddressLimit
{
    explicit AddressLimit(size_t spareBytes);
    ~AddressLimit();
    AddressLimit(const AddressLimit&) = delete;
    AddressLimit& operator=(const AddressLimit&) = delete;

    size_t earlierBytes = 0;
};
} // namespace tailfit::test
