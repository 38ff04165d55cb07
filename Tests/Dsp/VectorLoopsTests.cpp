#include "Dsp/Random.h"
#include "Dsp/VectorLoops.h"
#include "Support/Catch.h"

namespace tailfit::test
{
TEST_CASE("Complex loops agree with plain arithmetic at any length")
{
    const auto count = GENERATE(as<size_t>(), 1, 4, 7, 2051);
    Random random(count);
    std::vector<Complex> rows(2 * count), products(count), sums(count, 1.0f), mixed(count);
    for (auto& value : rows)
        value = Complex(std::polar(random.uniform(), random.uniform(0, twoPi)));
    const auto *a = rows.data(), *b = a + count;
    const std::array gains{Complex(0.5f, -1), Complex(2, 0.25f)};

    const auto& loops = vectorLoops();
    loops.multiply(a, b, 3, products.data(), count);
    loops.addConjugateProducts(a, b, 3, sums.data(), count);
    loops.combineRows(a, gains, mixed.data(), count);

    std::complex<double> inner;
    double energy = 0;
    float worst = 0;
    for (size_t k = 0; k < count; ++k)
    {
        worst = std::max({worst, std::abs(products[k] - 3.0f * a[k] * b[k]),
                          std::abs(sums[k] - 1.0f - 3.0f * a[k] * std::conj(b[k])),
                          std::abs(mixed[k] - gains[0] * a[k] - gains[1] * b[k])});
        inner += a[k] * std::conj(b[k]);
        energy += std::norm(a[k]);
    }
    CHECK(worst < 2e-6);
    CHECK(std::abs(loops.innerProduct(a, b, count) - inner) < 1e-6 * energy);
    CHECK(loops.sumOfSquares(reinterpret_cast<const float*>(a), 2 * count) ==
          Approx(energy).epsilon(1e-5));
}

TEST_CASE("The peak is found wherever it lies, and NaN is passed over")
{
    CHECK(vectorLoops().peakMagnitude({}) == 0);
    for (size_t place = 0; place < 70; ++place)
    {
        std::vector values(70, 0.5f);
        values[place] = -2;
        values[(place + 32) % values.size()] = std::nanf("");
        REQUIRE(vectorLoops().peakMagnitude(values) == 2);
    }
}

TEST_CASE("Weighted products fill a lower triangle")
{
    constexpr size_t numRows = 4, count = 24;
    Random random(2);
    std::vector<double> rows(numRows * count), weights(count), sums(numRows * (numRows + 1) / 2);
    for (auto* values : {&rows, &weights})
        for (auto& value : *values)
            value = random.uniform(-1, 1);
    vectorLoops().weightedProducts(rows.data(), numRows, weights, sums.data());

    for (size_t i = 0; i < numRows; ++i)
        for (size_t j = 0; j <= i; ++j)
        {
            double sum = 0;
            for (size_t n = 0; n < count; ++n)
                sum += weights[n] * rows[i * count + n] * rows[j * count + n];
            CHECK(sums[i * (i + 1) / 2 + j] == Approx(sum).margin(1e-12));
        }
}

TEST_CASE("Exponentials and logarithms hold over the range of a double")
{
    Random random(1);
    std::vector<double> exponents{0, -700, 700};
    while (exponents.size() < 1001)
        exponents.push_back(random.uniform(-700, 700) * square(random.uniform()));

    auto powers = exponents;
    vectorLoops().exponentials(powers);
    auto logarithms = powers;
    vectorLoops().logarithms(logarithms);

    double worst = 0;
    for (size_t i = 0; i < powers.size(); ++i)
        worst = std::max({worst, std::abs(powers[i] / std::exp(exponents[i]) - 1),
                          std::abs(logarithms[i] - std::log(powers[i]))});
    CHECK(worst < 1e-12);
}
} // namespace tailfit::test
