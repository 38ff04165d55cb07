#pragma once

#include "Dsp/Signal.h"

#include <array>
#include <atomic>
#include <memory>

namespace tailfit
{
/** Keeps the newest samples of the wet signal, for a spectrum display. It takes no memory and no
    time until it is first opened. One thread writes, and one other thread opens and reads. */
class WetTap
{
public:
    static constexpr size_t capacity = 16384;

    void open()
    {
        if (ring == nullptr)
            ring = std::make_unique<Ring>();
        openRing = ring.get();
    }

    /** The ring stays allocated, because the audio thread may still be writing to it. */
    void close() { openRing = nullptr; }

    /** Real-time. */
    void write(const float* left, const float* right, size_t count, double sampleRate)
    {
        auto* open = openRing.load(std::memory_order_acquire);
        if (open == nullptr)
            return;

        const auto start = position();
        for (size_t n = 0; n < count; ++n)
        {
            auto& frame = (*open)[(start + n) % capacity];
            frame[0].store(left[n], std::memory_order_relaxed);
            frame[1].store(right[n], std::memory_order_relaxed);
        }
        rate.store(sampleRate, std::memory_order_relaxed);
        numWritten.store(start + count, std::memory_order_release);
    }

    /** The number of samples written so far. It stands still while the host plays nothing. */
    size_t position() const { return numWritten.load(std::memory_order_acquire); }

    /** Returns the last samples of both sides. Ask for at most half the capacity, which leaves the
        writer room to go on meanwhile. */
    Signal newest(size_t count) const
    {
        const auto start = position() + capacity - count;
        auto signal = Signal::silence(rate, 2, count);
        for (size_t n = 0; ring != nullptr && n < count; ++n)
            for (size_t side = 0; side < 2; ++side)
                signal.channels[side][n] =
                    (*ring)[(start + n) % capacity][side].load(std::memory_order_relaxed);
        return signal;
    }

private:
    using Ring = std::array<std::array<std::atomic<float>, 2>, capacity>;

    std::unique_ptr<Ring> ring;
    std::atomic<Ring*> openRing{nullptr};
    std::atomic<size_t> numWritten{0};
    std::atomic<double> rate{48000};
};
} // namespace tailfit
