#include "Engine/VectorOps.h"

#include <algorithm>
#include <cmath>

// The scalar target is built everywhere, as the reference that the tests compare the others with.
#define HWY_COMPILE_ALL_ATTAINABLE
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Engine/VectorOps.cpp"
#include <hwy/foreach_target.h>

// These must follow foreach_target.h.
#include "Engine/Products-inl.h"
#include "Engine/Vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tailfit::engine::HWY_NAMESPACE
{
HWY_INLINE Vector gainsFrom(size_t position, Ramp gain)
{
    const auto positions = hn::Add(hn::Iota(Tag(), 0), all(static_cast<float>(position)));
    return hn::MulAdd(positions, all(gain.step), all(gain.start));
}

/** Multiplies real + i imag by cosine + i sine. */
HWY_INLINE void rotate(Vector& real, Vector& imag, Vector cosine, Vector sine)
{
    const auto newReal = hn::NegMulAdd(imag, sine, hn::Mul(real, cosine));
    imag = hn::MulAdd(real, sine, hn::Mul(imag, cosine));
    real = newReal;
}

bool admit(const float* from, float* to, size_t count)
{
    // 300 dB either side of full scale: sums of products stay far from the limits of a float.
    constexpr float least = 1e-15f, most = 1e15f;
    auto peaks = all(0);
    size_t n = 0;
    for (; n + numLanes() <= count; n += numLanes())
    {
        const auto samples = load(from + n), sizes = hn::Abs(samples);
        const auto isSound = hn::And(hn::Gt(sizes, all(least)), hn::Lt(sizes, all(most)));
        store(hn::IfThenElseZero(isSound, samples), to + n);
        peaks = hn::Or(peaks, hn::IfThenElseZero(isSound, all(1)));
    }

    auto hasSound = !hn::AllTrue(Tag(), hn::Eq(peaks, all(0)));
    for (; n < count; ++n)
    {
        const auto isSound = std::abs(from[n]) > least && std::abs(from[n]) < most;
        to[n] = isSound ? from[n] : 0;
        hasSound = hasSound || isSound;
    }
    return hasSound;
}

void addHead(const float* taps, const float* input, Ramp gain, size_t position, const float* tail,
             float* output, size_t count)
{
    const auto lanes = numLanes();
    for (size_t n = 0; n < count; n += 4 * lanes)
    {
        // Taps a whole vector apart meet the same inputs, so each load serves four products.
        auto even0 = all(0), even1 = even0, even2 = even0, even3 = even0;
        auto odd0 = even0, odd1 = even0, odd2 = even0, odd3 = even0;
        for (size_t shift = 0; shift < lanes; ++shift)
        {
            const auto* x = input + n - shift;
            auto x1 = load(x + lanes), x2 = load(x + 2 * lanes), x3 = load(x + 3 * lanes);
            HWY_UNROLL(8)
            for (size_t delay = 0; delay < tickSize; delay += 2 * lanes)
            {
                const auto x0 = load(x - delay), earlier = load(x - delay - lanes);
                const auto even = all(taps[shift + delay]), odd = all(taps[shift + delay + lanes]);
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

void addTick(const float* from, Ramp gain, float* to)
{
    for (size_t n = 0; n < tickSize; n += numLanes())
        store(hn::MulAdd(load(from + n), gainsFrom(n, gain), load(to + n)), to + n);
}

/** The four-point DFT with exp(+2 pi i j k / 4), in place. Swapping the real and imaginary
    arguments gives the one with the other sign. */
HWY_INLINE void fourPoints(Vector& re0, Vector& im0, Vector& re1, Vector& im1, Vector& re2,
                           Vector& im2, Vector& re3, Vector& im3)
{
    const auto evenSumRe = hn::Add(re0, re2), evenSumIm = hn::Add(im0, im2);
    const auto evenGapRe = hn::Sub(re0, re2), evenGapIm = hn::Sub(im0, im2);
    const auto oddSumRe = hn::Add(re1, re3), oddSumIm = hn::Add(im1, im3);
    const auto oddGapRe = hn::Sub(re1, re3), oddGapIm = hn::Sub(im1, im3);
    re0 = hn::Add(evenSumRe, oddSumRe);
    im0 = hn::Add(evenSumIm, oddSumIm);
    re1 = hn::Sub(evenGapRe, oddGapIm);
    im1 = hn::Add(evenGapIm, oddGapRe);
    re2 = hn::Sub(evenSumRe, oddSumRe);
    im2 = hn::Sub(evenSumIm, oddSumIm);
    re3 = hn::Add(evenGapRe, oddGapIm);
    im3 = hn::Sub(evenGapIm, oddGapRe);
}

template <bool isInverse>
void butterfly(Quad<const float> from, Quad<float> to, const Twiddles& twiddles, size_t size)
{
    const auto w = twiddles; // A copy, which the stores cannot alias.
    for (size_t n = 0; n < size; n += numLanes())
    {
        Vector re0, im0, re1, im1, re2, im2, re3, im3;
        loadFour(from.first.real + n, from.stride, re0, re1, re2, re3);
        loadFour(from.first.imag + n, from.stride, im0, im1, im2, im3);

        if constexpr (isInverse)
            fourPoints(im0, re0, im1, re1, im2, re2, im3, re3);
        constexpr float sign = isInverse ? -1 : 1;
        rotate(re1, im1, all(w[0].real()), all(sign * w[0].imag()));
        rotate(re2, im2, all(w[1].real()), all(sign * w[1].imag()));
        rotate(re3, im3, all(w[2].real()), all(sign * w[2].imag()));
        if constexpr (!isInverse)
            fourPoints(re0, im0, re1, im1, re2, im2, re3, im3);

        if (to.first.real != nullptr)
            storeFour(re0, re1, re2, re3, to.first.real + n, to.stride);
        storeFour(im0, im1, im2, im3, to.first.imag + n, to.stride);
    }
}

void twist(Split<const float> from, Split<const float> factors, float* to, size_t size)
{
    for (size_t n = 0; n < size; n += numLanes())
    {
        auto real = load(from.real + n), imag = load(from.imag + n);
        rotate(real, imag, load(factors.real + n), load(factors.imag + n));
        hn::StoreInterleaved2(real, imag, Tag(), to + 2 * n);
    }
}

void untwist(const float* from, Split<const float> factors, Split<float> to, size_t size)
{
    for (size_t n = 0; n < size; n += numLanes())
    {
        Vector real, imag;
        hn::LoadInterleaved2(Tag(), from + 2 * n, real, imag);
        rotate(imag, real, load(factors.real + n), load(factors.imag + n));
        if (to.real != nullptr)
            store(real, to.real + n);
        store(imag, to.imag + n);
    }
}

void storeTiles(const float* bins, float* tiles, size_t stride, size_t size)
{
    for (size_t first = 0; first < size; first += binsPerTile, tiles += stride)
        for (size_t n = 0; n < binsPerTile; n += numLanes())
        {
            Vector real, imag;
            hn::LoadInterleaved2(Tag(), bins + 2 * (first + n), real, imag);
            store(real, tiles + n);
            store(imag, tiles + binsPerTile + n);
        }
}

const VectorOps* targetOps()
{
    static const VectorOps ops{hwy::TargetName(HWY_TARGET),
                               admit,
                               addHead,
                               addTick,
                               butterfly<false>,
                               butterfly<true>,
                               twist,
                               untwist,
                               storeTiles,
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
