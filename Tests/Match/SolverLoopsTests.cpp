#include "Dsp/Random.h"
#include "Match/Pair/SolverLoops.h"
#include "Support/Catch.h"

namespace tailfit::test
{
TEST_CASE("The solver's loops round each product before it is added, at any length")
{
    const auto count = GENERATE(as<size_t>(), 1, 8, 43);
    const auto direction = GENERATE(1.0f, -1.0f);
    Random random(count);
    std::vector<Complex> values, factors;
    std::vector<float> weights;
    for (size_t k = 0; k < count; ++k)
    {
        values.emplace_back(std::polar(1.0, random.uniform(0, twoPi)));
        factors.emplace_back(std::polar(1.0, random.uniform(0, twoPi)));
        weights.push_back(static_cast<float>(random.uniform()));
    }
    auto products = values, weighted = values;
    multiplyUnfused(products, factors.data(), direction);
    weighSamples(weighted, weights.data(), 3);

    const auto rounded = [](float x, float y)
    {
        const volatile auto product = x * y;
        return product;
    };
    for (size_t k = 0; k < count; ++k)
    {
        const auto a = values[k], b = direction > 0 ? factors[k] : std::conj(factors[k]);
        REQUIRE(products[k].real() == rounded(a.real(), b.real()) - rounded(a.imag(), b.imag()));
        REQUIRE(products[k].imag() == rounded(a.real(), b.imag()) + rounded(a.imag(), b.real()));
        REQUIRE(weighted[k] == a * (3 * weights[k]));
    }
}
} // namespace tailfit::test
