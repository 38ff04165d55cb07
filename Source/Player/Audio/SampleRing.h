#pragma once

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

    void write(uint64_t position, const float* source, size_t count)
    {
        forEach(position, count, [source](float& sample, size_t n) { sample = source[n]; });
    }

    void read(uint64_t position, float* destination, size_t count)
    {
        forEach(position, count,
                [destination](float sample, size_t n) { destination[n] = sample; });
    }

private:
    std::vector<float> samples;
};
} // namespace tailfit
