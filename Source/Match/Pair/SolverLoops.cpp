#include "Match/Pair/SolverLoops.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Match/Pair/SolverLoops.cpp"
#include <hwy/foreach_target.h>

// This must follow foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tailfit::solver::HWY_NAMESPACE
{
namespace hn = hwy::HWY_NAMESPACE;

/** Does whole vectors, and returns how many of the values that was. */
size_t multiplyVectors([[maybe_unused]] std::span<Complex> values,
                       [[maybe_unused]] const Complex* factors, [[maybe_unused]] float direction)
{
    size_t k = 0;
#if HWY_TARGET != HWY_SCALAR
    const hn::ScalableTag<float> tag;
    const auto signs = hn::OddEven(hn::Set(tag, direction), hn::Set(tag, -direction));
    for (const auto step = hn::Lanes(tag) / 2; k + step <= values.size(); k += step)
    {
        auto* parts = reinterpret_cast<float*>(&values[k]);
        const auto a = hn::LoadU(tag, parts),
                   b = hn::LoadU(tag, reinterpret_cast<const float*>(factors + k));
        const auto crossed = hn::Mul(hn::Reverse2(tag, a), hn::Mul(hn::DupOdd(b), signs));
        hn::StoreU(hn::Add(hn::Mul(a, hn::DupEven(b)), crossed), tag, parts);
    }
#endif
    return k;
}

/** The compiler vectorises this for each instruction set. */
void weighAll(std::span<Complex> samples, const float* weights, float scale)
{
    auto* parts = reinterpret_cast<float*>(samples.data());
    for (size_t n = 0; n < samples.size(); ++n)
    {
        const auto gain = scale * weights[n];
        parts[2 * n] *= gain;
        parts[2 * n + 1] *= gain;
    }
}
} // namespace tailfit::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tailfit
{
namespace solver
{
HWY_EXPORT(multiplyVectors);
HWY_EXPORT(weighAll);
} // namespace solver

void multiplyUnfused(std::span<Complex> values, const Complex* factors, float direction)
{
    using namespace solver;
    for (auto k = HWY_DYNAMIC_DISPATCH(multiplyVectors)(values, factors, direction);
         k < values.size(); ++k)
        values[k] = multiply(values[k], {factors[k].real(), direction * factors[k].imag()});
}

void weighSamples(std::span<Complex> samples, const float* weights, float scale)
{
    using namespace solver;
    HWY_DYNAMIC_DISPATCH(weighAll)(samples, weights, scale);
}
} // namespace tailfit
#endif
