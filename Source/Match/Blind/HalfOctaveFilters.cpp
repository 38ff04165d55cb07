#include "Match/Blind/HalfOctaveFilters.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Match/Blind/HalfOctaveFilters.cpp"
#include <hwy/foreach_target.h>

// This must follow foreach_target.h.
#include <hwy/highway.h>

// The network's weights depend on every number in this file, so a change needs
// scripts/train-matcher.

HWY_BEFORE_NAMESPACE();
namespace tailfit::halfOctaves::HWY_NAMESPACE
{
namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<float, HalfOctaveFilters::numLanes>;
using Floats = hn::Vec<Tag>;

/** Takes the latest input of a section and the one two samples before. Moves its outputs on, and
    leaves the same two of those for the next section. */
HWY_INLINE void resonate(const float* a1, const float* a2, Floats& x, Floats& x2, Floats& y1,
                         Floats& y2)
{
    const auto older = hn::Sub(hn::Mul(hn::LoadU(Tag(), a2), y2), x2);
    x = hn::Add(hn::Add(older, hn::Mul(hn::LoadU(Tag(), a1), y1)), x);
    x2 = y2;
    y2 = y1;
    y1 = x;
}

void measureBlocks(const HalfOctaveFilters& filters, std::span<const float> samples,
                   size_t blockSize, float* powers)
{
    static_assert(numFilterSections == 4);
    for (size_t lane = 0; lane < HalfOctaveFilters::numLanes; lane += hn::Lanes(Tag()))
    {
        const auto zero = hn::Zero(Tag()), gain = hn::LoadU(Tag(), &filters.gain[lane]);
        auto x1 = zero, x2 = zero, p1 = zero, p2 = zero, q1 = zero, q2 = zero, r1 = zero, r2 = zero,
             s1 = zero, s2 = zero;
        uint32_t dither = 1;
        for (size_t block = 0; block < samples.size() / blockSize; ++block)
        {
            auto sum = zero;
            for (const auto sample : samples.subspan(block * blockSize, blockSize))
            {
                // Noise at -140 dB keeps digital silence from becoming slow denormal numbers.
                dither = 1664525 * dither + 1013904223;
                auto now =
                    hn::Mul(gain, hn::Set(Tag(), sample + 1e-16f * static_cast<float>(dither)));
                auto before = x2;
                x2 = x1;
                x1 = now;
                resonate(&filters.a1[0][lane], &filters.a2[0][lane], now, before, p1, p2);
                resonate(&filters.a1[1][lane], &filters.a2[1][lane], now, before, q1, q2);
                resonate(&filters.a1[2][lane], &filters.a2[2][lane], now, before, r1, r2);
                resonate(&filters.a1[3][lane], &filters.a2[3][lane], now, before, s1, s2);
                sum = hn::Add(sum, hn::Mul(now, now));
            }
            hn::StoreU(hn::Div(sum, hn::Set(Tag(), static_cast<float>(blockSize))), Tag(),
                       powers + block * HalfOctaveFilters::numLanes + lane);
        }
    }
}
} // namespace tailfit::halfOctaves::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tailfit
{
namespace halfOctaves
{
HWY_EXPORT(measureBlocks);

void dispatch(const HalfOctaveFilters& filters, std::span<const float> samples, size_t blockSize,
              float* powers)
{
    HWY_DYNAMIC_DISPATCH(measureBlocks)(filters, samples, blockSize, powers);
}
} // namespace halfOctaves

void HalfOctaveFilters::measure(std::span<const float> samples, size_t blockSize,
                                float* powers) const
{
    halfOctaves::dispatch(*this, samples, blockSize, powers);
}
} // namespace tailfit
#endif
