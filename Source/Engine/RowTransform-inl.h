// Highway includes this once for each instruction set.
#if defined(TAILFIT_ROW_TRANSFORM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TAILFIT_ROW_TRANSFORM_INL
#undef TAILFIT_ROW_TRANSFORM_INL
#else
#define TAILFIT_ROW_TRANSFORM_INL
#endif

#include "Engine/Butterflies-inl.h"

#include <hwy/cache_control.h>

HWY_BEFORE_NAMESPACE();
namespace tailfit::engine::HWY_NAMESPACE
{
/** A leaf takes four lanes, so a vector of sixteen holds all leaves of a tile. */
using LeafVector = ComplexVector<Tag>;

/** Where a lane's first value lies among the 64 of a tile, before the leaves are transformed. */
constexpr size_t laneStart(size_t lane)
{
    return lane / 4 * leafSize + lane % 4;
}

template <typename Lanes>
HWY_INLINE hn::Vec<Lanes> loadFromLeaves(Lanes lanes, const float* from)
{
    if constexpr (hn::MaxLanes(Lanes()) <= 4)
        return hn::LoadU(lanes, from);
    else
    {
        const hn::Half<Lanes> half;
        return Combine(lanes, loadFromLeaves(half, from + laneStart(hn::MaxLanes(half))),
                       loadFromLeaves(half, from));
    }
}

template <typename Lanes>
HWY_INLINE void storeToLeaves(hn::Vec<Lanes> values, Lanes lanes, float* to)
{
    if constexpr (hn::MaxLanes(Lanes()) <= 4)
        hn::StoreU(values, lanes, to);
    else
    {
        const hn::Half<Lanes> half;
        storeToLeaves(LowerHalf(half, values), half, to);
        storeToLeaves(UpperHalf(half, values), half, to + laneStart(hn::MaxLanes(half)));
    }
}

template <bool isInverse>
HWY_INLINE void leafButterfly(LeafVector (&z)[4], const float (&factors)[3][2][leafLanes],
                              size_t lane)
{
    const LeafVector w[]{loadComplex(factors[0][0] + lane, factors[0][1] + lane),
                         loadComplex(factors[1][0] + lane, factors[1][1] + lane),
                         loadComplex(factors[2][0] + lane, factors[2][1] + lane)};
    butterfly<isInverse>(z, w);
}

/** The vectors that hold one leaf, or several side by side. Only scalar code needs several groups.
 */
inline constexpr size_t numLeafGroups = numLanes < 4 ? 4 : 1;
using Leaves = LeafVector[numLeafGroups][4];

#if HWY_TARGET == HWY_SCALAR
HWY_INLINE void transpose(Leaves& z)
{
    for (size_t row = 0; row < 4; ++row)
        for (size_t column = 0; column < row; ++column)
            std::swap(z[row][column], z[column][row]);
}
#else
HWY_INLINE void transpose(hn::Vec<Tag>& a, hn::Vec<Tag>& b, hn::Vec<Tag>& c, hn::Vec<Tag>& d)
{
    const Tag lanes;
    const auto lowAc = hn::InterleaveLower(lanes, a, c), lowBd = hn::InterleaveLower(lanes, b, d);
    const auto highAc = hn::InterleaveUpper(lanes, a, c), highBd = hn::InterleaveUpper(lanes, b, d);
    a = hn::InterleaveLower(lanes, lowAc, lowBd);
    b = hn::InterleaveUpper(lanes, lowAc, lowBd);
    c = hn::InterleaveLower(lanes, highAc, highBd);
    d = hn::InterleaveUpper(lanes, highAc, highBd);
}

/** Transposes each leaf as a matrix of four by four. */
HWY_INLINE void transpose(Leaves& z)
{
    transpose(z[0][0].real, z[0][1].real, z[0][2].real, z[0][3].real);
    transpose(z[0][0].imag, z[0][1].imag, z[0][2].imag, z[0][3].imag);
}
#endif

/** The last two radix-4 passes, in registers. */
HWY_INLINE void forwardLeaves(SplitComplex<const float> from, const LeafTwiddles& twiddles,
                              float* tile)
{
    for (size_t lane = 0; lane < leafLanes; lane += numLeafGroups * numLanes)
    {
        Leaves z{};
        for (size_t group = 0; group < numLeafGroups; ++group)
        {
            const auto start = laneStart(lane + group);
            HWY_UNROLL(4)
            for (size_t k = 0; k < 4; ++k)
                z[group][k] = {loadFromLeaves(Tag(), from.real + start + 4 * k),
                               loadFromLeaves(Tag(), from.imag + start + 4 * k)};
            leafButterfly<false>(z[group], twiddles.factors[0], lane + group);
        }
        transpose(z);
        for (size_t group = 0; group < numLeafGroups; ++group)
        {
            leafButterfly<false>(z[group], twiddles.factors[1], lane + group);
            HWY_UNROLL(4)
            for (size_t k = 0; k < 4; ++k)
                storeBins(z[group][k], tile + k * leafLanes + lane + group);
        }
    }
}

HWY_INLINE void inverseLeaves(const float* tile, const LeafTwiddles& twiddles,
                              SplitComplex<float> to)
{
    for (size_t lane = 0; lane < leafLanes; lane += numLeafGroups * numLanes)
    {
        Leaves z{};
        for (size_t group = 0; group < numLeafGroups; ++group)
        {
            HWY_UNROLL(4)
            for (size_t k = 0; k < 4; ++k)
                z[group][k] = loadBins(tile + k * leafLanes + lane + group);
            leafButterfly<true>(z[group], twiddles.factors[1], lane + group);
        }
        transpose(z);
        for (size_t group = 0; group < numLeafGroups; ++group)
        {
            const auto start = laneStart(lane + group);
            leafButterfly<true>(z[group], twiddles.factors[0], lane + group);
            HWY_UNROLL(4)
            for (size_t k = 0; k < 4; ++k)
            {
                storeToLeaves(z[group][k].real, Tag(), to.real + start + 4 * k);
                storeToLeaves(z[group][k].imag, Tag(), to.imag + start + 4 * k);
            }
        }
    }
}

/** One row on the stack. It is left uninitialised for speed, and padded so that a real part and its
    imaginary part use different cache sets. */
struct alignas(64) RowBuffer
{
    float real[largestRowSize + floatsPerCacheLine], imag[largestRowSize];
};

/** A radix-4 pass in place, over factors of four times the spacing. */
template <bool isInverse, size_t spacing>
HWY_INLINE void innerPass(RowBuffer& row, const Twiddles* twiddles, size_t size)
{
    for (size_t n = 0; n < size; n += 4 * spacing)
        radix4Pass<isInverse>({{row.real + n, row.imag + n}, spacing},
                              {{row.real + n, row.imag + n}, spacing}, *twiddles++, spacing);
}

static_assert(largestRowSize <= 64 * leafSize, "a longer row needs a third inner pass");

inline void forwardRow(SplitComplex<const float> from, const RowTwiddles& twiddles, float* strips,
                       size_t stride, size_t size)
{
    const auto stripSize = stripSizeFor(size);

    // The destination is seldom in cache, and can arrive during the passes.
    for (size_t strip = 0; strip * stripSize < size; ++strip)
        for (size_t n = 0; n < 2 * stripSize; n += floatsPerCacheLine)
            hwy::Prefetch(strips + strip * stride + n);

    RowBuffer row;
    if (firstRadixOf(size) == 2)
        radix2Pass<false>(from, {row.real, row.imag}, twiddles.first[0], size / 2);
    else
        radix4Pass<false>({from, size / 4}, {{row.real, row.imag}, size / 4}, twiddles.first,
                          size / 4);

    if (!twiddles.middle.empty())
        innerPass<false, 4 * leafSize>(row, twiddles.middle.data(), size);
    innerPass<false, leafSize>(row, twiddles.last.data(), size);

    const auto* leaves = twiddles.leaves.data();
    for (size_t start = 0; start < size; start += stripSize, strips += stride)
        for (size_t n = 0; n < stripSize; n += binsPerTile)
            forwardLeaves({row.real + start + n, row.imag + start + n}, *leaves++, strips + 2 * n);
}

inline void inverseRow(const float* tiles, const RowTwiddles& twiddles, SplitComplex<float> to,
                       size_t size)
{
    RowBuffer row;
    const auto* leaves = twiddles.leaves.data();
    for (size_t n = 0; n < size; n += binsPerTile, tiles += floatsPerTile)
        inverseLeaves(tiles, *leaves++, {row.real + n, row.imag + n});

    innerPass<true, leafSize>(row, twiddles.last.data(), size);
    if (!twiddles.middle.empty())
        innerPass<true, 4 * leafSize>(row, twiddles.middle.data(), size);

    if (firstRadixOf(size) == 4)
        inverseButterfly({{row.real, row.imag}, size / 4}, {to, size / 4}, twiddles.first,
                         size / 4);
    else if (to.real != nullptr)
        radix2Pass<true>({row.real, row.imag}, to, twiddles.first[0], size / 2);
    else
        radix2Pass<true, false>({row.real, row.imag}, to, twiddles.first[0], size / 2);
}
} // namespace tailfit::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
