#include "Dsp/MixedRadixFft.h"

#include "Dsp/Maths.h"
#include "Dsp/Phasors.h"

#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Dsp/MixedRadixFft.cpp"
#include <hwy/foreach_target.h>

// This must follow foreach_target.h.
#include <hwy/highway.h>

#ifndef TAILFIT_RADIX_TRANSFORM
#define TAILFIT_RADIX_TRANSFORM
namespace tailfit::radix
{
struct Transform
{
    void (*run)(const MixedRadixFft&, const Complex*, Complex*, float) = nullptr;

    /** FFTW is as fast for fewer. */
    size_t fewestPoints = SIZE_MAX;
};
} // namespace tailfit::radix
#endif

HWY_BEFORE_NAMESPACE();
namespace tailfit::radix::HWY_NAMESPACE
{
// The gain over FFTW was measured with AVX2 and AVX-512 only.
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::ScalableTag<float>;
using Pairs = hn::Vec<Tag>;
constexpr auto numPairs = hn::MaxLanes(Tag()) / 2, leafSize = MixedRadixFft::leafSize;

/** Transforms of up to this many points are joined pass by pass, within the first-level cache. */
constexpr size_t mostCachedPoints = 2048;

/** Where a size holds a large power of 2, neighbouring leaves go to places that share a set of the
    cache. Leaves are then taken in turn from this many parts of the input, which go to different
    sets. That saves a third of a transform of 16,384 points or more on Zen 5, and more parts save
    no more. */
constexpr size_t numGatheredParts = 16;

HWY_INLINE Pairs load(const Complex* from)
{
    return hn::LoadU(Tag(), reinterpret_cast<const float*>(from));
}

HWY_INLINE Pairs all(float value)
{
    return hn::Set(Tag(), value);
}

/** Multiplies by i times the direction, for signs that alternate from -direction to direction. */
HWY_INLINE Pairs quarterTurn(Pairs x, Pairs signs)
{
    return hn::Mul(hn::Shuffle2301(x), signs);
}

/** The real and imaginary parts of the roots of unity exp(2 pi i k / Radix), from k = 0. */
template <size_t Radix>
constexpr std::array<std::array<float, 2>, Radix / 2 + 1> rootsOfUnity()
{
    if constexpr (Radix == 3)
        return {{{1, 0}, {-0.5f, 0.866025404f}}};
    else if constexpr (Radix == 5)
        return {{{1, 0}, {0.309016994f, 0.951056516f}, {-0.809016994f, 0.587785252f}}};
    else
        return {{{1, 0},
                 {0.623489802f, 0.781831482f},
                 {-0.222520934f, 0.974927912f},
                 {-0.900968868f, 0.433883739f}}};
}

/** Rows k and Radix - k meet conjugate roots, so their sum and difference need only real gains. */
template <size_t Radix>
HWY_INLINE void oddButterfly(Pairs (&x)[Radix], Pairs signs)
{
    constexpr auto half = Radix / 2;
    constexpr auto roots = rootsOfUnity<Radix>();
    const auto first = x[0];
    Pairs sums[half], differences[half];
    for (size_t k = 0; k < half; ++k)
    {
        sums[k] = hn::Add(x[k + 1], x[Radix - 1 - k]);
        differences[k] = quarterTurn(hn::Sub(x[k + 1], x[Radix - 1 - k]), signs);
        x[0] = hn::Add(x[0], sums[k]);
    }
    for (size_t bin = 1; bin <= half; ++bin)
    {
        auto even = hn::MulAdd(sums[0], all(roots[bin][0]), first);
        auto odd = hn::Mul(differences[0], all(roots[bin][1]));
        for (size_t k = 1; k < half; ++k)
        {
            const auto power = bin * (k + 1) % Radix;
            const auto root = roots[power > half ? Radix - power : power];
            even = hn::MulAdd(sums[k], all(root[0]), even);
            odd = hn::MulAdd(differences[k], all(power > half ? -root[1] : root[1]), odd);
        }
        x[bin] = hn::Add(even, odd);
        x[Radix - bin] = hn::Sub(even, odd);
    }
}

/** Replaces the rows by their DFT, in each column. */
template <size_t Radix>
HWY_INLINE void butterfly(Pairs (&x)[Radix], Pairs signs)
{
    if constexpr (Radix % 2 == 0)
    {
        constexpr auto half = Radix / 2;
        Pairs even[half], odd[half];
        for (size_t k = 0; k < half; ++k)
        {
            even[k] = x[2 * k];
            odd[k] = x[2 * k + 1];
        }
        butterfly(even, signs);
        butterfly(odd, signs);
        if constexpr (Radix >= 4)
            odd[half / 2] = quarterTurn(odd[half / 2], signs);
        if constexpr (Radix == 8)
        {
            const auto gain = all(1 / std::numbers::sqrt2_v<float>);
            odd[1] = hn::Mul(hn::MulAdd(hn::Shuffle2301(odd[1]), signs, odd[1]), gain);
            odd[3] = hn::Mul(hn::MulSub(hn::Shuffle2301(odd[3]), signs, odd[3]), gain);
        }
        for (size_t k = 0; k < half; ++k)
        {
            x[k] = hn::Add(even[k], odd[k]);
            x[k + half] = hn::Sub(even[k], odd[k]);
        }
    }
    else if constexpr (Radix > 1)
        oddButterfly(x, signs);
}

/** Reorders the rows' values column by column. A complex number is moved as one lane of 64 bits. */
HWY_INLINE void transpose(Pairs (&x)[leafSize])
{
    const hn::Repartition<uint64_t, Tag> whole;
    for (size_t width = 1; width < numPairs; width *= 2)
    {
        hn::Vec<decltype(whole)> rows[leafSize];
        for (size_t i = 0; i < leafSize; ++i)
            rows[i] = hn::BitCast(whole, x[i]);
        for (size_t i = 0; i < leafSize / 2; ++i)
        {
            x[i] = hn::BitCast(Tag(), hn::ConcatEven(whole, rows[2 * i + 1], rows[2 * i]));
            x[i + leafSize / 2] =
                hn::BitCast(Tag(), hn::ConcatOdd(whole, rows[2 * i + 1], rows[2 * i]));
        }
    }
}

/** Transforms the leaves that start at leafSize consecutive samples, each into its place. */
HWY_INLINE void gatherGroup(const Complex* input, size_t numLeaves, const uint32_t* offsets,
                            Complex* output, Pairs signs)
{
    for (size_t column = 0; column < leafSize; column += numPairs)
    {
        Pairs x[leafSize];
        for (size_t row = 0; row < leafSize; ++row)
            x[row] = load(input + column + row * numLeaves);
        butterfly(x, signs);
        transpose(x);
        for (size_t i = 0; i < leafSize; ++i)
        {
            auto* leaf = output + offsets[column + i * numPairs / leafSize];
            hn::StoreU(x[i], Tag(), reinterpret_cast<float*>(leaf + i * numPairs % leafSize));
        }
    }
}

void gatherLeaves(const MixedRadixFft& fft, const Complex* input, Complex* output, Pairs signs)
{
    const auto numLeaves = fft.leafOffsets.size();
    const auto* offsets = fft.leafOffsets.data();
    const auto part =
        numLeaves % (numGatheredParts * leafSize) == 0 ? numLeaves / numGatheredParts : numLeaves;
    for (size_t next = 0; next < part; next += leafSize)
        // The last group may overlap the one before it.
        for (auto first = std::min(next, part - leafSize); first < numLeaves; first += part)
            gatherGroup(input + first, numLeaves, offsets + first, output, signs);
}

template <size_t Radix>
void joinRows(const MixedRadixFft::Pass& pass, Complex* values, size_t count, Pairs signs)
{
    const auto length = pass.twiddles.size();
    const auto* twiddles = pass.twiddles.data();
    for (size_t column = 0; column < length; column += numPairs)
    {
        // Row r takes the twiddle factor to the power r. That is cheaper to compute than to load.
        Pairs reals[Radix], imags[Radix];
        reals[1] = hn::DupEven(load(twiddles + column));
        imags[1] = hn::Mul(hn::DupOdd(load(twiddles + column)), signs);
        for (size_t row = 2; row < Radix; ++row)
        {
            const auto a = row / 2, b = row - a;
            reals[row] = hn::NegMulAdd(imags[a], imags[b], hn::Mul(reals[a], reals[b]));
            imags[row] = hn::MulAdd(reals[a], imags[b], hn::Mul(imags[a], reals[b]));
        }

        for (auto first = column; first < count; first += Radix * length)
        {
            Pairs x[Radix];
            for (size_t row = 0; row < Radix; ++row)
                x[row] = load(values + first + row * length);
            for (size_t row = 1; row < Radix; ++row)
                x[row] =
                    hn::MulAdd(x[row], reals[row], hn::Mul(hn::Shuffle2301(x[row]), imags[row]));
            butterfly(x, signs);
            for (size_t row = 0; row < Radix; ++row)
                hn::StoreU(x[row], Tag(), reinterpret_cast<float*>(values + first + row * length));
        }
    }
}

/** Runs the passes up to the last, on the values of one of its transforms. */
void join(const MixedRadixFft& fft, size_t last, Complex* values, Pairs signs)
{
    const auto length = fft.passes[last].twiddles.size(), count = fft.passes[last].radix * length;
    const auto isCached = count <= mostCachedPoints;
    for (size_t first = 0; first < count && !isCached; first += length)
        join(fft, last - 1, values + first, signs);

    constexpr std::array<decltype(&joinRows<2>), 6> byRadix{joinRows<2>, joinRows<3>, joinRows<4>,
                                                            joinRows<5>, nullptr,     joinRows<7>};
    for (auto p = isCached ? 0 : last; p <= last; ++p)
        byRadix[fft.passes[p].radix - 2](fft.passes[p], values, count, signs);
}

void transform(const MixedRadixFft& fft, const Complex* input, Complex* output, float direction)
{
    const auto signs = hn::OddEven(all(direction), all(-direction));
    gatherLeaves(fft, input, output, signs);
    join(fft, fft.passes.size() - 1, output, signs);

    // GCC leaves this out after functions that take a vector. While the upper parts of the
    // registers are in use, the caller's SSE loops run up to five times slower (measured on Zen 5).
    _mm256_zeroupper();
}

Transform targetTransform()
{
    return {transform, numPairs >= 8 ? 512 : 2500};
}
#else
Transform targetTransform()
{
    return {};
}
#endif
} // namespace tailfit::radix::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tailfit
{
namespace radix
{
HWY_EXPORT(targetTransform);

auto chosenTransform()
{
    static const auto chosen = HWY_DYNAMIC_DISPATCH(targetTransform)();
    return chosen;
}
} // namespace radix

std::optional<MixedRadixFft> MixedRadixFft::plan(size_t size)
{
    if (size < radix::chosenTransform().fewestPoints || size > UINT32_MAX)
        return std::nullopt;

    MixedRadixFft fft;
    auto length = leafSize;
    for (const auto factor : std::array<size_t, 5>{7, 5, 3, 4, 2})
        for (; size % (factor * length) == 0; length *= factor)
            fft.passes.push_back({factor, {}});
    if (length != size)
        return std::nullopt;

    // Row r of a pass transforms the samples whose index leaves r when divided by its radix.
    fft.leafOffsets = {0};
    for (auto pass = fft.passes.rbegin(); pass != fft.passes.rend(); ++pass)
    {
        length /= pass->radix;
        pass->twiddles.resize(length);
        fillWithPhasors(pass->twiddles, 0, twoPi / static_cast<double>(pass->radix * length));
        const auto count = fft.leafOffsets.size();
        fft.leafOffsets.resize(pass->radix * count);
        for (auto n = count; n < fft.leafOffsets.size(); ++n)
            fft.leafOffsets[n] = fft.leafOffsets[n - count] + static_cast<uint32_t>(length);
    }
    return fft;
}

void MixedRadixFft::run(const Complex* input, Complex* output, float direction) const
{
    radix::chosenTransform().run(*this, input, output, direction);
}
} // namespace tailfit
#endif
