#pragma once

#include "Player/Audio/AudioOps.h"

#include <algorithm>
#include <cstdint>
#include <vector>

namespace tailfit
{
/** A ring buffer that is addressed by a sample's absolute position in the stream. */
class SampleRing
{
public:
    explicit SampleRing(size_t capacity) : samples(capacity) {}

    size_t capacity() const { return samples.size(); }
    void clear() { std::fill(samples.begin(), samples.end(), 0.0f); }

    /** Calls visit(sample, n) for the sample at each position + n. The count must not exceed
        capacity(). */
    template <typename Visit>
    void forEach(uint64_t position, size_t count, Visit visit)
    {
        const auto start = static_cast<size_t>(position % samples.size());
        const auto beforeWrap = std::min(count, samples.size() - start);
        for (size_t n = 0; n < beforeWrap; ++n)
            visit(samples[start + n], n);
        for (auto n = beforeWrap; n < count; ++n)
            visit(samples[n - beforeWrap], n);
    }

    const float* at(uint64_t position) const { return &samples[position % samples.size()]; }

    void write(uint64_t position, const float* source, size_t count)
    {
        const auto start = static_cast<size_t>(position % samples.size());
        const auto beforeWrap = std::min(count, samples.size() - start);
        audioOps().append(source, &samples[start], beforeWrap);
        std::copy_n(source + beforeWrap, count - beforeWrap, samples.data());
    }

    void read(uint64_t position, float* destination, size_t count) const
    {
        const auto start = static_cast<size_t>(position % samples.size());
        const auto beforeWrap = std::min(count, samples.size() - start);
        std::copy_n(&samples[start], beforeWrap, destination);
        std::copy_n(samples.data(), count - beforeWrap, destination + beforeWrap);
    }

private:
    std::vector<float> samples;
};
} // namespace tailfit
