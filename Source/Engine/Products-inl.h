// Highway includes this once for each instruction set.
#if defined(TAILFIT_PRODUCTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TAILFIT_PRODUCTS_INL
#undef TAILFIT_PRODUCTS_INL
#else
#define TAILFIT_PRODUCTS_INL
#endif

#include "Engine/VectorOps.h"
#include "Engine/Vectors-inl.h"

#include <hwy/cache_control.h>

#include <algorithm>

HWY_BEFORE_NAMESPACE();
namespace tailfit::engine::HWY_NAMESPACE
{
HWY_INLINE void addProduct(Vector aReal, Vector aImag, Vector bReal, Vector bImag, Vector& real,
                           Vector& imag)
{
    real = hn::NegMulAdd(aImag, bImag, hn::MulAdd(aReal, bReal, real));
    imag = hn::MulAdd(aImag, bReal, hn::MulAdd(aReal, bImag, imag));
}

HWY_INLINE void loadBins(const float* tile, Vector& re0, Vector& im0, Vector& re1, Vector& im1)
{
    re0 = load(tile);
    im0 = load(tile + binsPerTile);
    re1 = load(tile + numLanes());
    im1 = load(tile + numLanes() + binsPerTile);
}

HWY_INLINE void prefetchTile(const float* tile)
{
    constexpr size_t floatsPerLine = 16;
    for (size_t n = 0; n < floatsPerTile; n += floatsPerLine)
        hwy::Prefetch(tile + n);
}

/** Two vectors of bins, at an offset in a tile of a row. */
struct Place
{
    size_t row, numTiles, tile, offset;
    bool prefetchesNext;

    size_t depth(const Term& term) const
    {
        return term.tileStarts[tile + 1] - term.tileStarts[tile];
    }

    const float* partitions(const Term& term) const
    {
        const auto start = row * term.tileStarts[numTiles] + term.tileStarts[tile];
        return term.partitions + start * floatsPerTile + offset;
    }

    const float* spectra(const Term& term) const
    {
        return term.spectra + (row * numTiles + tile) * term.numSlots * floatsPerTile + offset;
    }
};

/** Writes this block's sums, and carries the next one's but for its first partition. */
HWY_INLINE void sumTwoBlocks(std::span<const Term> terms, Place place, float* carried, float* bins)
{
    const auto lanes = numLanes();
    auto re0 = all(0), im0 = re0, re1 = re0, im1 = re0;
    auto nextRe0 = re0, nextIm0 = re0, nextRe1 = re0, nextIm1 = re0;
    for (const auto& term : terms)
    {
        const auto depth = place.depth(term);
        const auto end = std::min(depth, term.firstPartition + term.count);
        if (end <= term.firstPartition)
            continue;

        const auto *h = place.partitions(term), *x = place.spectra(term);
        Vector hRe0, hIm0, hRe1, hIm1, xRe0, xIm0, xRe1, xIm1;
        loadBins(h, hRe0, hIm0, hRe1, hIm1);
        for (auto p = term.firstPartition; p < end; ++p, x += floatsPerTile)
        {
            // Runs are too short for the processor to see the next tile's coming.
            if (place.prefetchesNext)
            {
                prefetchTile(h + depth * floatsPerTile);
                prefetchTile(x + term.numSlots * floatsPerTile);
            }
            loadBins(x, xRe0, xIm0, xRe1, xIm1);
            addProduct(hRe0, hIm0, xRe0, xIm0, re0, im0);
            addProduct(hRe1, hIm1, xRe1, xIm1, re1, im1);
            if (p + 1 == depth)
                break;

            h += floatsPerTile;
            loadBins(h, hRe0, hIm0, hRe1, hIm1);
            addProduct(hRe0, hIm0, xRe0, xIm0, nextRe0, nextIm0);
            addProduct(hRe1, hIm1, xRe1, xIm1, nextRe1, nextIm1);
        }
    }

    hn::StoreInterleaved2(re0, im0, Tag(), bins);
    hn::StoreInterleaved2(re1, im1, Tag(), bins + 2 * lanes);
    storeFour(nextRe0, nextIm0, nextRe1, nextIm1, carried, lanes);
}

HWY_INLINE void finishSum(std::span<const Term> terms, Place place, const float* carried,
                          float* bins)
{
    const auto lanes = numLanes();
    Vector re0, im0, re1, im1;
    loadFour(carried, lanes, re0, im0, re1, im1);
    for (const auto& term : terms)
        if (term.firstPartition == 0 && place.depth(term) > 0)
        {
            Vector hRe0, hIm0, hRe1, hIm1, xRe0, xIm0, xRe1, xIm1;
            loadBins(place.partitions(term), hRe0, hIm0, hRe1, hIm1);
            loadBins(place.spectra(term), xRe0, xIm0, xRe1, xIm1);
            addProduct(hRe0, hIm0, xRe0, xIm0, re0, im0);
            addProduct(hRe1, hIm1, xRe1, xIm1, re1, im1);
        }

    hn::StoreInterleaved2(re0, im0, Tag(), bins);
    hn::StoreInterleaved2(re1, im1, Tag(), bins + 2 * lanes);
}

inline void sumProducts(const Products& products, size_t row, float* bins, size_t size)
{
    const auto numTiles = size / binsPerTile;
    auto* carried = products.carried + 2 * row * size;
    for (size_t tile = 0; tile < numTiles; ++tile)
    {
        const auto half = 2 * tile < numTiles ? Half::lower : Half::upper;
        const auto endsHalf = tile + 1 == numTiles / 2 || tile + 1 == numTiles;
        for (size_t n = 0; n < binsPerTile; n += 2 * numLanes())
        {
            const auto at = tile * floatsPerTile + 2 * n;
            const Place place{row, numTiles, tile, n, n == 0 && !endsHalf};
            if (half == products.carriedHalf)
                finishSum(products.terms, place, carried + at, bins + at);
            else
                sumTwoBlocks(products.terms, place, carried + at, bins + at);
        }
    }
}
} // namespace tailfit::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
