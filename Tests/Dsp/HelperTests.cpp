#include "Dsp/Interpolation.h"
#include "Dsp/Random.h"
#include "Dsp/Selection.h"
#include "Dsp/Statistics.h"
#include "Dsp/WindowedFft.h"
#include "Support/Catch.h"

#include <array>

namespace tailfit::test
{
TEST_CASE("Sums of products keep their range and precision")
{
    CHECK(innerProduct(std::array{1.0f, 2.0f, 3.0f}, std::array{4.0f, -5.0f}) == -6);
    CHECK(sumOfSquares({}) == 0);
    CHECK(sumOfSquares(std::array{0x1p100f, 0x1p100f}) == 0x1p201);
    CHECK(sumOfSquares(std::array{0x1p-100f}) == 0x1p-200);
    CHECK(sumOfSquares(std::array{4097.0f}) == 4097 * 4097);
    CHECK(meanPower(std::array{Complex(9, 9), Complex(3, 4), Complex(0, 1)}, 1, 3) == 13);
}

TEST_CASE("A long sum of products is exact at any length")
{
    // The squares need more than the 24 bits of a float.
    std::vector<float> values;
    double expected = 0;
    for (auto n = 4097; n < 4150; ++n)
    {
        values.push_back(static_cast<float>(n));
        expected += n * n;
        REQUIRE(sumOfSquares(values) == expected);
    }
}

TEST_CASE("Selection from noise agrees with sorting, however many values are equal")
{
    const auto count = GENERATE(as<size_t>(), 1, 2, 3, 128);
    const auto numDistinct = GENERATE(as<size_t>(), 1, 5, 100000);
    Random random(count, numDistinct);
    std::vector<float> values(count);
    for (auto& value : values)
        value = static_cast<float>(random.below(numDistinct));
    auto sorted = values;
    std::ranges::sort(sorted);
    for (size_t index = 0; index < count; ++index)
        REQUIRE(nthSmallestOfNoise(values, index) == sorted[index]);
}

TEST_CASE("Medians and quantiles are values of the list")
{
    const std::vector values{40, 10, 30, 20};
    CHECK(nthSmallest(values, 1) == 20);
    CHECK(median(values) == 30);
    CHECK(median(std::span(values).last(3)) == 20);
    CHECK(median(std::array{7.5}) == 7.5);
    CHECK(quantile(values, 0) == 10);
    CHECK(quantile(values, 0.2) == 20);
    CHECK(quantile(values, 0.5) == 30);
    CHECK(quantile(values, 1) == 40);
}

TEST_CASE("A table is read between its entries, at its end and past it")
{
    const std::array table{1.0f, 3.0f, -1.0f};
    CHECK(interpolateTable(table, 0) == 1);
    CHECK(interpolateTable(table, 0.25) == 1.5);
    CHECK(interpolateTable(table, 1.5) == 1);
    CHECK(interpolateTable(table, 2) == -1);
    CHECK(interpolateTable(table, 3) == -5);
}

TEST_CASE("Hann windows that overlap by half add up to their gain")
{
    const auto window = hannWindow<float>(12, 2);
    CHECK(window[0] == 0);
    for (size_t n = 0; n < 6; ++n)
        CHECK(window[n] + window[n + 6] == Approx(2));
    CHECK(sumOfSquares(window) / 12 == Approx(4 * hannMeanSquare));
}

TEST_CASE("A windowed frame matches the direct transform, also where it overhangs the samples")
{
    constexpr int size = 16, length = 30;
    Random random(1, 2);
    std::vector<float> samples(length);
    for (auto& sample : samples)
        sample = static_cast<float>(random.gaussian());

    WindowedFft transform(hannWindow<double>(size));
    AlignedVector<Complex> bins, fromStart;
    for (const int centre : {15, 0, 3, 27, 60})
    {
        transform.forwardCentred(samples, centre, bins);
        REQUIRE(bins.size() == size / 2 + 1);
        for (int k = 0; k <= size / 2; ++k)
        {
            std::complex<double> wanted;
            for (int n = 0; n < size; ++n)
                if (const auto at = centre - size / 2 + n; at >= 0 && at < length)
                    wanted += samples[at] * (1 - std::cos(twoPi * n / size)) / 2 *
                              std::polar(1.0, -twoPi * k * n / size);
            CHECK(std::abs(std::complex<double>(bins[k]) - wanted) < 1e-5);
        }
        if (centre >= size / 2)
        {
            transform.forward(samples, centre - size / 2, fromStart);
            CHECK((fromStart == bins));
        }
    }
}
} // namespace tailfit::test
