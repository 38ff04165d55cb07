#pragma once

#include "Dsp/AlignedVector.h"
#include "Engine/Sizes.h"

#include <array>
#include <bit>
#include <complex>

namespace tailfit::engine
{
/** w, w^2 and w^3 for one radix-4 butterfly. */
using Twiddles = std::array<std::complex<float>, 3>;

/** The factors that split a polynomial modulo x^n - exp(i angle) into four. */
Twiddles twiddlesFor(double angle);

/** The angle of one of the polynomials that such a split gives. */
double factorAngle(double angle, size_t radix, size_t index);

/** The last two passes work on leaves: factors of 16 values, four to a lane. */
inline constexpr size_t leafSize = 16, leavesPerTile = binsPerTile / leafSize,
                        leafLanes = 4 * leavesPerTile;

/** The factors of those passes for one tile: by pass, power, real or imaginary part, and lane. */
struct LeafTwiddles
{
    float factors[2][3][2][leafLanes];
};

/** The first pass leaves factors whose size is a power of 4. */
constexpr size_t firstRadixOf(size_t rowSize)
{
    return std::countr_zero(rowSize) % 2 == 0 ? 4 : 2;
}

/** The factors of every pass that takes one row to its bins. */
struct RowTwiddles
{
    /** The row is a polynomial modulo x^size - exp(i angle). Its size is a power of two from
        tickSize to largestRowSize. */
    RowTwiddles(size_t size, double angle);

    /** Radix 2 uses only w. */
    Twiddles first;

    /** These split factors of 256 values, which a short row lacks, and factors of 64. */
    std::vector<Twiddles> middle, last;
    AlignedVector<LeafTwiddles> leaves;
};
} // namespace tailfit::engine
