#include "Dsp/Covariance.h"
#include "Dsp/DrySounds.h"
#include "Dsp/Progress.h"
#include "Dsp/Random.h"
#include "Dsp/Resample.h"
#include "Support/Catch.h"

#include <numeric>

namespace tailfit::test
{
TEST_CASE("A seed gives the same bits on every platform")
{
    Random random(1, 2);
    CHECK(random.bits() == 0xd2f6d0470be1a7b1);
    CHECK(random.bits() == 0xe5ea3dccf500a9af);
}

TEST_CASE("Gaussian noise has the right moments, and streams are independent")
{
    constexpr int count = 100000;
    Random first(1, 0), second(1, 1);
    double mean = 0, variance = 0, fourth = 0, product = 0;
    for (int i = 0; i < count; ++i)
    {
        const auto x = first.gaussian();
        mean += x / count;
        variance += x * x / count;
        fourth += square(x * x) / count;
        product += x * second.gaussian() / count;
    }
    CHECK(mean == Approx(0).margin(0.01));
    CHECK(variance == Approx(1).margin(0.02));
    CHECK(fourth == Approx(3).margin(0.1));
    CHECK(product == Approx(0).margin(0.01));
}

TEST_CASE("Resampling adds no delay, and keeps a response's gain")
{
    auto impulse = Signal::silence(48000, 1, 2000);
    impulse.channels[0][1000] = 1;

    const auto doubled = resampleResponse(impulse, 96000).channels[0];
    CHECK(std::max_element(doubled.begin(), doubled.end()) - doubled.begin() == 2000);
    CHECK(std::accumulate(doubled.begin(), doubled.end(), 0.0) == Approx(1).margin(1e-3));

    const auto audio = resample(impulse, 96000).channels[0];
    CHECK(std::accumulate(audio.begin(), audio.end(), 0.0) == Approx(2).margin(2e-3));
}

TEST_CASE("Mixing channels gives the covariance that the matrix implies")
{
    Random random(3);
    std::vector<Subband> channels(2, {AlignedVector<Complex>(20000), 20000, 0});
    for (auto& channel : channels)
        for (auto& sample : channel.samples)
            sample = std::polar(1.0f, static_cast<float>(random.uniform(0, twoPi)));

    const std::array<Complex, 4> matrix{1.0f, 0.0f, Complex(0, 0.6f), 0.8f};
    mixChannels(channels, matrix, 0, 1);
    const auto sums = covariance(channels, 0, 1);
    CHECK(std::abs(sums[3] / sums[0] - 1.0) < 0.02);
    CHECK(std::abs(sums[2] / sums[0] - std::complex(0.0, 0.6)) < 0.02);
}

TEST_CASE("Progress maps parts onto the whole, and cancels")
{
    double last = 0;
    const Progress progress([&](double fraction, std::string_view)
                            { return (last = fraction) < 0.9; });
    progress.part(0.5, 1).part(0, 0.5).report(0.5, "");
    CHECK(last == 0.625);
    CHECK_THROWS_AS(progress.report(1, ""), Cancelled);
}

TEST_CASE("The audition sounds peak at -6 dBFS at any rate")
{
    const auto sound = GENERATE(DrySound::click, DrySound::clap, DrySound::drums);
    const auto samples = makeDrySound(sound, GENERATE(8000.0, 48000.0)).channels.at(0);
    const auto [low, high] = std::minmax_element(samples.begin(), samples.end());
    CHECK(gainToDb(std::max(-*low, *high)) == Approx(-6).margin(0.1));
}

TEST_CASE("A stream is resampled without delay or loss, in blocks of any length")
{
    const auto rate = GENERATE(48000.0, 88200.0, 192000.0);
    const auto toneAt = [](size_t n, double sampleRate)
    { return std::sin(twoPi * 5000 * static_cast<double>(n) / sampleRate); };
    std::vector<float> tone(toSamples(0.5, rate));
    for (size_t n = 0; n < tone.size(); ++n)
        tone[n] = static_cast<float>(toneAt(n, rate));

    StreamResampler resampler(rate, 48000, 0.1);
    std::span<const float> rest = tone;
    for (size_t count = 0; !rest.empty(); count = std::min(3 * count + 1, rest.size()))
    {
        resampler.add(rest.first(count));
        rest = rest.subspan(count);
    }
    const auto output = resampler.finish();
    REQUIRE(output.size() == 24000);

    double worst = 0;
    for (size_t n = 500; n < 23500; ++n)
        worst = std::max(worst, std::abs(output[n] - toneAt(n, 48000)));
    CHECK(worst < 1e-3);
}
} // namespace tailfit::test
