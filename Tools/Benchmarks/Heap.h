#pragma once

#include <cstddef>

namespace tailfit::bench
{
/** Counts what the program takes through operator new, from its own construction on. That leaves
    out FFTW's plans. One at a time. */
class HeapWatch
{
public:
    HeapWatch();

    size_t bytesNow() const;
    size_t peakBytes() const;

private:
    size_t bytesAtStart;
};
} // namespace tailfit::bench
