#include "Engine/VectorOps.h"

#include <algorithm>
#include <cmath>

// The scalar target is built everywhere, as the reference that the tests compare the others with.
#define HWY_COMPILE_ALL_ATTAINABLE

// Vectors whose size is known only at run time cannot be members of a struct. Processors that have
// them on ARM also have NEON.
#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Engine/VectorOps.cpp"
#include <hwy/foreach_target.h>

// These must follow foreach_target.h.
#include "Engine/Products-inl.h"
#include "Engine/RowTransform-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tailfit::engine::HWY_NAMESPACE
{
HWY_INLINE Vector gainsFrom(size_t position, GainRamp gain)
{
    const auto positions = hn::Add(hn::Iota(Tag(), 0), broadcast(static_cast<float>(position)));
    return hn::MulAdd(positions, broadcast(gain.step), broadcast(gain.start));
}

bool copySanitised(const float* from, float* to, size_t count)
{
    // The limits are 300 dB either side of full scale, so sums of products stay within the range of
    // a float.
    constexpr float minMagnitude = 1e-15f, maxMagnitude = 1e15f;
    auto peaks = broadcast(0);
    size_t n = 0;
    for (; n + numLanes <= count; n += numLanes)
    {
        // Until a store to memory that is not in cache is done, it holds up the head's filter.
        hwy::Prefetch(to + n + 2 * tickSize);
        const auto samples = load(from + n), magnitudes = hn::Abs(samples);
        const auto isSound = hn::And(hn::Gt(magnitudes, broadcast(minMagnitude)),
                                     hn::Lt(magnitudes, broadcast(maxMagnitude)));
        store(hn::IfThenElseZero(isSound, samples), to + n);
        peaks = hn::Or(peaks, hn::IfThenElseZero(isSound, broadcast(1)));
    }

    auto hasSound = !hn::AllTrue(Tag(), hn::Eq(peaks, broadcast(0)));
    for (; n < count; ++n)
    {
        const auto isSound = std::abs(from[n]) > minMagnitude && std::abs(from[n]) < maxMagnitude;
        to[n] = isSound ? from[n] : 0;
        hasSound = hasSound || isSound;
    }
    return hasSound;
}

void addHead(const float* taps, const float* input, GainRamp gain, size_t position,
             const float* tail, float* output, size_t count)
{
    constexpr auto lanes = numLanes;
    for (size_t n = 0; n < count; n += 4 * lanes)
    {
        // Taps that are one vector apart multiply the same input samples, so each load serves four
        // products.
        auto even0 = broadcast(0), even1 = even0, even2 = even0, even3 = even0;
        auto odd0 = even0, odd1 = even0, odd2 = even0, odd3 = even0;
        for (size_t shift = 0; shift < lanes; ++shift)
        {
            const auto* x = input + n - shift;
            auto x1 = load(x + lanes), x2 = load(x + 2 * lanes), x3 = load(x + 3 * lanes);
            HWY_UNROLL(8)
            for (size_t delay = 0; delay < tickSize; delay += 2 * lanes)
            {
                const auto x0 = load(x - delay), earlier = load(x - delay - lanes);
                const auto even = broadcast(taps[shift + delay]),
                           odd = broadcast(taps[shift + delay + lanes]);
                even0 = hn::MulAdd(even, x0, even0);
                even1 = hn::MulAdd(even, x1, even1);
                even2 = hn::MulAdd(even, x2, even2);
                even3 = hn::MulAdd(even, x3, even3);
                odd0 = hn::MulAdd(odd, earlier, odd0);
                odd1 = hn::MulAdd(odd, x0, odd1);
                odd2 = hn::MulAdd(odd, x1, odd2);
                odd3 = hn::MulAdd(odd, x2, odd3);
                x3 = x1;
                x2 = x0;
                x1 = earlier;
            }
        }

        const auto finish = [&](Vector even, Vector odd, size_t at) HWY_ATTR
        {
            const auto gains = gainsFrom(position + at, gain);
            store(hn::MulAdd(hn::Add(even, odd), gains, load(tail + at)), output + at);
        };
        finish(even0, odd0, n);
        finish(even1, odd1, n + lanes);
        finish(even2, odd2, n + 2 * lanes);
        finish(even3, odd3, n + 3 * lanes);
    }
}

void addTick(const float* from, GainRamp gain, float* to)
{
    // The next tick of a large block was computed long ago, and may have left the cache.
    for (size_t n = 0; n < tickSize; n += floatsPerCacheLine)
        hwy::Prefetch(from + tickSize + n);
    for (size_t n = 0; n < tickSize; n += numLanes)
        store(hn::MulAdd(load(from + n), gainsFrom(n, gain), load(to + n)), to + n);
}

const VectorOps* targetOps()
{
    static const VectorOps ops{hwy::TargetName(HWY_TARGET),
                               copySanitised,
                               addHead,
                               addTick,
                               forwardButterfly,
                               inverseButterfly,
                               forwardRow,
                               inverseRow,
                               sumProducts};
    return &ops;
}
} // namespace tailfit::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tailfit::engine
{
HWY_EXPORT(targetOps);

const VectorOps& vectorOps()
{
    return *HWY_DYNAMIC_DISPATCH(targetOps)();
}
} // namespace tailfit::engine
#endif
