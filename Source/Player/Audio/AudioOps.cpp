#include "Player/Audio/AudioOps.h"

#include <algorithm>
#include <bit>
#include <cstdint>

#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Player/Audio/AudioOps.cpp"
#include <hwy/foreach_target.h>

// These must follow foreach_target.h.
#include <hwy/cache_control.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tailfit::audio::HWY_NAMESPACE
{
namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, 16>;
constexpr size_t numLanes = hn::MaxLanes(Floats());

/** Compares magnitudes as integers, among which NaN is the largest. */
class Peak
{
public:
    HWY_INLINE Peak() : lanes(hn::Zero(Integers())) {}

    HWY_INLINE void addVector(hn::Vec<Floats> samples)
    {
        lanes = hn::Max(lanes, hn::BitCast(Integers(), hn::Abs(samples)));
    }

    HWY_INLINE void add(float sample)
    {
        rest = std::max(rest, std::bit_cast<int32_t>(sample) & 0x7fffffff);
    }

    HWY_INLINE float value() const
    {
        return std::bit_cast<float>(std::max(rest, hn::GetLane(hn::MaxOfLanes(Integers(), lanes))));
    }

private:
    using Integers = hn::RebindToSigned<Floats>;

    hn::Vec<Integers> lanes;
    int32_t rest = 0;
};

float peakOf(const float* samples, size_t count)
{
    Peak peak;
    size_t n = 0;
    for (; n + numLanes <= count; n += numLanes)
        peak.addVector(hn::LoadU(Floats(), samples + n));
    for (; n < count; ++n)
        peak.add(samples[n]);
    return peak.value();
}

float copyWithPeak(const float* from, float* to, size_t count)
{
    Peak peak;
    size_t n = 0;
    for (; n + numLanes <= count; n += numLanes)
    {
        const auto samples = hn::LoadU(Floats(), from + n);
        hn::StoreU(samples, Floats(), to + n);
        peak.addVector(samples);
    }
    for (; n < count; ++n)
        peak.add(to[n] = from[n]);
    return peak.value();
}

std::pair<float, float> addWithPeaks(const float* a, const float* b, float* sums, size_t count)
{
    Peak second, sum;
    size_t n = 0;
    for (; n + numLanes <= count; n += numLanes)
    {
        const auto added = hn::LoadU(Floats(), b + n),
                   total = hn::Add(hn::LoadU(Floats(), a + n), added);
        hn::StoreU(total, Floats(), sums + n);
        second.addVector(added);
        sum.addVector(total);
    }
    for (; n < count; ++n)
    {
        second.add(b[n]);
        sum.add(sums[n] = a[n] + b[n]);
    }
    return {second.value(), sum.value()};
}

/** The last samples go through vectors of one lane, so that they round as the others do whatever
   the block size is. */
template <typename Function>
HWY_INLINE void forEachVector(size_t count, Function function)
{
    size_t n = 0;
    for (; n + numLanes <= count; n += numLanes)
        function(Floats(), n);
    for (; n < count; ++n)
        function(hn::CappedTag<float, 1>(), n);
}

void append(const float* from, float* to, size_t count)
{
    // Until a store to memory that is not in cache is done, it holds up the filters that follow.
    constexpr size_t samplesAhead = 256;
    forEachVector(count,
                  [=](auto tag, size_t n) HWY_ATTR
                  {
                      hwy::Prefetch(to + n + samplesAhead);
                      hn::StoreU(hn::LoadU(tag, from + n), tag, to + n);
                  });
}

void scale(const float* from, float gain, float* to, size_t count)
{
    forEachVector(
        count, [=](auto tag, size_t n) HWY_ATTR
        { hn::StoreU(hn::Mul(hn::LoadU(tag, from + n), hn::Set(tag, gain)), tag, to + n); });
}

void addScaled(const float* from, float gain, float* sums, size_t count)
{
    forEachVector(count,
                  [=](auto tag, size_t n) HWY_ATTR
                  {
                      const auto sum = hn::LoadU(tag, sums + n);
                      hn::StoreU(hn::MulAdd(hn::LoadU(tag, from + n), hn::Set(tag, gain), sum), tag,
                                 sums + n);
                  });
}

void differentiate(const float* samples, std::span<const float> weights, float* slopes,
                   size_t count)
{
    forEachVector(count,
                  [=](auto tag, size_t n) HWY_ATTR
                  {
                      auto sum = hn::Zero(tag);
                      for (size_t k = 1; k <= weights.size(); ++k)
                      {
                          const auto difference = hn::Sub(hn::LoadU(tag, samples + n + k),
                                                          hn::LoadU(tag, samples + n - k));
                          sum = hn::MulAdd(difference, hn::Set(tag, weights[k - 1]), sum);
                      }
                      hn::StoreU(sum, tag, slopes + n);
                  });
}

void interpolate(const float* samples, const float* slopes, const float* delays, float* to,
                 size_t count)
{
    forEachVector(count,
                  [=](auto tag, size_t n) HWY_ATTR
                  {
                      const auto back = hn::LoadU(tag, delays + n),
                                 sample = hn::LoadU(tag, samples + n);
                      const auto change = hn::Sub(hn::LoadU(tag, samples + n - 1), sample);
                      const auto newer = hn::Add(change, hn::LoadU(tag, slopes + n)),
                                 older = hn::Add(change, hn::LoadU(tag, slopes + n - 1));
                      const auto bend = hn::NegMulAdd(back, hn::Add(newer, older), newer);
                      const auto slope =
                          hn::NegMulAdd(hn::Sub(hn::Set(tag, 1), back), bend, change);
                      hn::StoreU(hn::MulAdd(back, slope, sample), tag, to + n);
                  });
}

const AudioOps* targetAudioOps()
{
    static constexpr AudioOps ops{peakOf, copyWithPeak, addWithPeaks,  append,
                                  scale,  addScaled,    differentiate, interpolate};
    return &ops;
}
} // namespace tailfit::audio::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tailfit
{
namespace audio
{
HWY_EXPORT(targetAudioOps);
} // namespace audio

const AudioOps& audioOps()
{
    using namespace audio;
    static const auto* const ops = HWY_DYNAMIC_DISPATCH(targetAudioOps)();
    return *ops;
}
} // namespace tailfit
#endif
