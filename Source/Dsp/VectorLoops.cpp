#include "Dsp/VectorLoops.h"

#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Dsp/VectorLoops.cpp"
#include <hwy/foreach_target.h>

// This must follow foreach_target.h.
#include "Dsp/ComplexLoops-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tailfit::loops::HWY_NAMESPACE
{
using DoubleTag = hn::CappedTag<double, ResonatorCascades::numLanes>;
using BitsTag = hn::RebindToUnsigned<DoubleTag>;
using Doubles = hn::Vec<DoubleTag>;

double sumOfSquares(const float* values, size_t count)
{
    const auto lanes = hn::Lanes(FloatTag());
    double sum = 0;
    size_t n = 0;
    while (n + 2 * lanes <= count)
    {
        auto even = hn::Zero(FloatTag()), odd = even;
        for (const auto end = std::min(count, n + partialSumLength); n + 2 * lanes <= end;
             n += 2 * lanes)
        {
            const auto a = hn::LoadU(FloatTag(), values + n);
            const auto b = hn::LoadU(FloatTag(), values + n + lanes);
            even = hn::MulAdd(a, a, even);
            odd = hn::MulAdd(b, b, odd);
        }
        sum += sumOfLanes(hn::Add(even, odd));
    }

    // The last vector ends with the values, and leaves out what has been summed.
    auto rest = hn::Zero(FloatTag());
    if (n + lanes <= count)
    {
        rest = hn::LoadU(FloatTag(), values + n);
        rest = hn::Mul(rest, rest);
        n += lanes;
    }
    if (count >= lanes)
    {
        const auto last = hn::IfThenZeroElse(hn::FirstN(FloatTag(), lanes - (count - n)),
                                             hn::LoadU(FloatTag(), values + count - lanes));
        return sum + sumOfLanes(hn::MulAdd(last, last, rest));
    }
    for (; n < count; ++n)
        sum += values[n] * values[n];
    return sum;
}

HWY_INLINE void addToFour(const float* row, float gain, Floats& a, Floats& b, Floats& c, Floats& d)
{
    const auto lanes = hn::Lanes(FloatTag());
    const auto gains = hn::Set(FloatTag(), gain);
    a = hn::MulAdd(hn::LoadU(FloatTag(), row), gains, a);
    b = hn::MulAdd(hn::LoadU(FloatTag(), row + lanes), gains, b);
    c = hn::MulAdd(hn::LoadU(FloatTag(), row + 2 * lanes), gains, c);
    d = hn::MulAdd(hn::LoadU(FloatTag(), row + 3 * lanes), gains, d);
}

void addRealRows(const float* rows, std::span<const float> gains, float* sums, size_t count)
{
    // Eight running sums hide the latency of the additions.
    const auto lanes = hn::Lanes(FloatTag());
    for (size_t n = 0; n < count; n += 4 * lanes)
    {
        auto a = hn::Zero(FloatTag()), b = a, c = a, d = a, e = a, f = a, g = a, h = a;
        for (size_t row = 0; row < gains.size(); row += 2)
        {
            addToFour(rows + row * count + n, gains[row], a, b, c, d);
            addToFour(rows + (row + 1) * count + n, gains[row + 1], e, f, g, h);
        }
        addToFour(sums + n, 1, a, b, c, d);
        hn::StoreU(hn::Add(a, e), FloatTag(), sums + n);
        hn::StoreU(hn::Add(b, f), FloatTag(), sums + n + lanes);
        hn::StoreU(hn::Add(c, g), FloatTag(), sums + n + 2 * lanes);
        hn::StoreU(hn::Add(d, h), FloatTag(), sums + n + 3 * lanes);
    }
}

HWY_INLINE Doubles doubles(double value)
{
    return hn::Set(DoubleTag(), value);
}

HWY_INLINE Doubles promoted(const float* values)
{
    return hn::PromoteTo(DoubleTag(), hn::LoadU(hn::Rebind<float, DoubleTag>(), values));
}

double preciseInnerProduct(const float* a, const float* b, size_t count)
{
    const auto lanes = hn::Lanes(DoubleTag());
    auto even = doubles(0), odd = even;
    size_t n = 0;
    for (; n + 2 * lanes <= count; n += 2 * lanes)
    {
        even = hn::MulAdd(promoted(a + n), promoted(b + n), even);
        odd = hn::MulAdd(promoted(a + n + lanes), promoted(b + n + lanes), odd);
    }
    auto sum = hn::GetLane(hn::SumOfLanes(DoubleTag(), hn::Add(even, odd)));
    for (; n < count; ++n)
        sum += static_cast<double>(a[n]) * b[n];
    return sum;
}

HWY_INLINE Doubles lanesFrom(const ResonatorCascades::Lanes& values, size_t lane)
{
    return hn::LoadU(DoubleTag(), &values[lane]);
}

/** Overwrites the older output with the new one, and returns the next section's input. */
HWY_INLINE Doubles resonate(Doubles input, const ResonatorCascades::Section& section, size_t lane,
                            Doubles newer, Doubles& older)
{
    const auto before = older;
    older = hn::MulAdd(lanesFrom(section.a1, lane), newer,
                       hn::MulAdd(lanesFrom(section.a2, lane), older, input));
    return hn::Sub(older, before);
}

HWY_INLINE void exchange(Doubles& a, Doubles& b)
{
    const auto first = a;
    a = b;
    b = first;
}

void addFilteredEnergies(ResonatorCascades& filters, std::span<const float> samples,
                         ResonatorCascades::Lanes& sums)
{
    auto& [p, q, r, s] = filters.sections;
    double x1 = 0, x2 = 0;
    for (size_t lane = 0; lane < filters.numUsedLanes; lane += hn::Lanes(DoubleTag()))
    {
        auto p1 = lanesFrom(p.y1, lane), p2 = lanesFrom(p.y2, lane), q1 = lanesFrom(q.y1, lane),
             q2 = lanesFrom(q.y2, lane), r1 = lanesFrom(r.y1, lane), r2 = lanesFrom(r.y2, lane),
             s1 = lanesFrom(s.y1, lane), s2 = lanesFrom(s.y2, lane), sum = lanesFrom(sums, lane);
        auto toQ = lanesFrom(q.input, lane), toR = lanesFrom(r.input, lane),
             toS = lanesFrom(s.input, lane);
        x1 = filters.x1;
        x2 = filters.x2;
        for (const double x : samples)
        {
            const auto input = hn::Mul(lanesFrom(filters.gain, lane), doubles(x - x2));
            x2 = x1;
            x1 = x;
            resonate(toS, s, lane, s1, s2);
            toS = resonate(toR, r, lane, r1, r2);
            toR = resonate(toQ, q, lane, q1, q2);
            toQ = resonate(input, p, lane, p1, p2);
            sum = hn::MulAdd(s2, s2, sum);
            exchange(p1, p2);
            exchange(q1, q2);
            exchange(r1, r2);
            exchange(s1, s2);
        }
        hn::StoreU(p1, DoubleTag(), &p.y1[lane]);
        hn::StoreU(p2, DoubleTag(), &p.y2[lane]);
        hn::StoreU(q1, DoubleTag(), &q.y1[lane]);
        hn::StoreU(q2, DoubleTag(), &q.y2[lane]);
        hn::StoreU(r1, DoubleTag(), &r.y1[lane]);
        hn::StoreU(r2, DoubleTag(), &r.y2[lane]);
        hn::StoreU(s1, DoubleTag(), &s.y1[lane]);
        hn::StoreU(s2, DoubleTag(), &s.y2[lane]);
        hn::StoreU(toQ, DoubleTag(), &q.input[lane]);
        hn::StoreU(toR, DoubleTag(), &r.input[lane]);
        hn::StoreU(toS, DoubleTag(), &s.input[lane]);
        hn::StoreU(sum, DoubleTag(), &sums[lane]);
    }
    filters.x1 = x1;
    filters.x2 = x2;
}

constexpr int mantissaBits = 52, exponentBias = 1023;

/** The lowest bits of the sum of this and a small number hold the nearest integer to it. */
constexpr double roundingOffset = 0x1.8p52;

/** The series of exp(x) and of atanh(x) / x in powers of x squared, highest term first. */
constexpr std::array exponentialSeries{1 / 39916800.0, 1 / 3628800.0, 1 / 362880.0, 1 / 40320.0,
                                       1 / 5040.0,     1 / 720.0,     1 / 120.0,    1 / 24.0,
                                       1 / 6.0,        1 / 2.0,       1.0,          1.0};
constexpr std::array atanhSeries{1 / 17.0, 1 / 15.0, 1 / 13.0, 1 / 11.0, 1 / 9.0,
                                 1 / 7.0,  1 / 5.0,  1 / 3.0,  1.0};

template <size_t Size>
HWY_INLINE Doubles polynomial(const std::array<double, Size>& series, Doubles x)
{
    auto sum = doubles(series[0]);
    for (size_t i = 1; i < Size; ++i)
        sum = hn::MulAdd(sum, x, doubles(series[i]));
    return sum;
}

HWY_INLINE Doubles exponential(Doubles x)
{
    x = hn::Min(hn::Max(x, doubles(-700)), doubles(700));
    const auto offset = doubles(roundingOffset + exponentBias);
    const auto rounded = hn::MulAdd(x, doubles(std::numbers::log2e), offset);
    const auto rest = hn::NegMulAdd(hn::Sub(rounded, offset), doubles(std::numbers::ln2), x);
    const auto powerOfTwo = hn::ShiftLeft<mantissaBits>(hn::BitCast(BitsTag(), rounded));
    return hn::Mul(polynomial(exponentialSeries, rest), hn::BitCast(DoubleTag(), powerOfTwo));
}

HWY_INLINE Doubles logarithm(Doubles x)
{
    // The number is split into a power of 2 and a factor between the roots of 1/2 and 2.
    const auto exponent = hn::ShiftRight<mantissaBits>(
        hn::BitCast(BitsTag(), hn::Mul(x, doubles(std::numbers::sqrt2))));
    const auto factor = hn::BitCast(
        DoubleTag(),
        hn::Add(hn::Sub(hn::BitCast(BitsTag(), x), hn::ShiftLeft<mantissaBits>(exponent)),
                hn::BitCast(BitsTag(), doubles(1))));
    const auto octaves =
        hn::Sub(hn::Or(hn::BitCast(DoubleTag(), exponent), doubles(roundingOffset)),
                doubles(roundingOffset + exponentBias));
    const auto z = hn::Div(hn::Sub(factor, doubles(1)), hn::Add(factor, doubles(1)));
    return hn::MulAdd(octaves, doubles(std::numbers::ln2),
                      hn::Mul(hn::Add(z, z), polynomial(atanhSeries, hn::Mul(z, z))));
}

template <bool IsLogarithm>
void mapDoubles(std::span<double> values)
{
    const auto lanes = hn::Lanes(DoubleTag());
    size_t n = 0;
    for (; n + lanes <= values.size(); n += lanes)
    {
        const auto x = hn::LoadU(DoubleTag(), &values[n]);
        hn::StoreU(IsLogarithm ? logarithm(x) : exponential(x), DoubleTag(), &values[n]);
    }
    for (; n < values.size(); ++n)
        values[n] = hn::GetLane(IsLogarithm ? logarithm(doubles(values[n]))
                                            : exponential(doubles(values[n])));
}

void weightedProducts(const double* rows, size_t numRows, std::span<const double> weights,
                      double* sums)
{
    const auto count = weights.size();
    for (size_t i = 0; i < numRows; ++i)
        for (size_t j = 0; j <= i; j += 2)
        {
            // Two sums at a time share their loads, and hide each other's latency.
            const auto *own = rows + i * count, *first = rows + j * count;
            const auto* second = j < i ? first + count : first;
            auto a = doubles(0), b = a;
            for (size_t n = 0; n < count; n += hn::Lanes(DoubleTag()))
            {
                const auto weighted =
                    hn::Mul(hn::LoadU(DoubleTag(), own + n), hn::LoadU(DoubleTag(), &weights[n]));
                a = hn::MulAdd(weighted, hn::LoadU(DoubleTag(), first + n), a);
                b = hn::MulAdd(weighted, hn::LoadU(DoubleTag(), second + n), b);
            }
            *sums++ = hn::GetLane(hn::SumOfLanes(DoubleTag(), a));
            if (j < i)
                *sums++ = hn::GetLane(hn::SumOfLanes(DoubleTag(), b));
        }
}

/** A comparison passes over NaN on every processor, which a maximum does not. */
HWY_INLINE void raiseTo(Floats& peaks, const float* values)
{
    const auto sizes = hn::Abs(hn::LoadU(FloatTag(), values));
    peaks = hn::IfThenElse(hn::Gt(sizes, peaks), sizes, peaks);
}

float peakMagnitude(std::span<const float> values)
{
    const auto lanes = hn::Lanes(FloatTag());
    auto a = hn::Zero(FloatTag()), b = a, c = a, d = a;
    size_t n = 0;
    for (; n + 4 * lanes <= values.size(); n += 4 * lanes)
    {
        raiseTo(a, &values[n]);
        raiseTo(b, &values[n + lanes]);
        raiseTo(c, &values[n + 2 * lanes]);
        raiseTo(d, &values[n + 3 * lanes]);
    }
    auto peak = hn::GetLane(hn::MaxOfLanes(FloatTag(), hn::Max(hn::Max(a, b), hn::Max(c, d))));
    for (; n < values.size(); ++n)
        peak = std::max(peak, std::abs(values[n]));
    return peak;
}

const VectorLoops* targetLoops()
{
    static const VectorLoops loops{multiplyAll,       addConjugateProducts, innerProduct,
                                   sumOfSquares,      preciseInnerProduct,  combineRows,
                                   addRealRows,       splitRealSpectrum,    addFilteredEnergies,
                                   mapDoubles<false>, mapDoubles<true>,     weightedProducts,
                                   peakMagnitude};
    return &loops;
}
} // namespace tailfit::loops::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tailfit
{
namespace loops
{
HWY_EXPORT(targetLoops);

const VectorLoops& chosenLoops()
{
    return *HWY_DYNAMIC_DISPATCH(targetLoops)();
}
} // namespace loops

const VectorLoops& vectorLoops()
{
    static const auto& chosen = loops::chosenLoops();
    return chosen;
}
} // namespace tailfit
#endif
