#include "Engine/KernelData.h"
#include "Engine/PinkWeighting.h"
#include "Rig.h"
#include "Support/Catch.h"

using namespace tailfit;
using namespace tailfit::test;

namespace
{
/** The level of one signal over another, in windows from one sample to another. */
std::vector<double> levelsDb(const Signal& signal, const Signal& reference, size_t first,
                             size_t end, size_t window)
{
    std::vector<double> levels;
    for (auto n = first; n + window <= end; n += window)
        levels.push_back(
            powerToDb(meanSquare(signal, n, n + window) / meanSquare(reference, n, n + window)));
    return levels;
}

/** The largest sample that is left once a steady tone of this frequency is filtered out. A cut
   gives about the tone's level. The corner at the start of a 30 ms fade gives up to -59 dB,
   depending on the tone's phase there. */
double largestClick(std::span<const float> samples, double hz)
{
    double largest = 0;
    for (size_t n = 2; n < samples.size(); ++n)
        largest = std::max(largest, std::abs(samples[n] + samples[n - 2] -
                                             2 * std::cos(twoPi * hz / rigRate) * samples[n - 1]));
    return largest;
}

/** Draws of one room with a measured early part: they differ only after it. */
Signal drawWithSharedStart(size_t numChannels, size_t numShared, uint64_t seed)
{
    auto response = unitResponse(numChannels, 0.6, 0.6, seed);
    const auto shared = unitResponse(numChannels, 0.6, 0.6, 99);
    for (size_t c = 0; c < numChannels; ++c)
        std::copy_n(shared.channels[c].begin(), numShared, response.channels[c].begin());
    return response;
}
} // namespace

TEST_CASE("An edit moves a steady tone from one output to the other with no click, gap or bump")
{
    constexpr double hz = 440;
    const auto law = GENERATE(FadeLaw::matched, FadeLaw::linear);
    const auto first = decayingNoise(rigRate, 1, 0.6, 0.5, 1);
    const auto second = decayingNoise(rigRate, 1, 0.8, 0.7, 1);

    Rig rig(sineTone(hz, 1.5), 1);
    rig.convolver.setKernel({first, monoRoute()});
    rig.playUntil(48000);
    rig.convolver.setKernel({second, monoRoute()}, {.law = law});
    rig.playUntil();

    // 1200 samples are a whole number of cycles.
    const auto levels = levelsDb(rig.output, rig.input, 45600, 55200, 1200);
    const auto [low, high] = std::minmax(levels.front(), levels.back());
    CHECK(*std::ranges::min_element(levels) > low - 0.1);
    CHECK(*std::ranges::max_element(levels) < high + 0.1);
    CHECK(gainToDb(largestClick(std::span(rig.output.channels[0]).subspan(45600), hz)) < high - 60);
}

TEST_CASE("A change to an unrelated response does not click on a tone")
{
    Rig rig(sineTone(440, 1.5), 1);
    rig.convolver.setKernel({unitResponse(1, 0.5, 0.5, 1), monoRoute()});
    rig.playUntil(48000);
    rig.convolver.setKernel({unitResponse(1, 0.9, 0.7, 2), monoRoute()});
    rig.playUntil();
    CHECK(gainToDb(largestClick(std::span(rig.output.channels[0]).subspan(45600), 440)) < -55);
}

TEST_CASE("Noise keeps its level through a fade, however alike the responses are")
{
    constexpr size_t numChannels = 16;
    const size_t numShared = GENERATE(0, 1000, 4000, 28800);
    CAPTURE(numShared);
    const auto routing = Routing::perOutput(numChannels, numChannels);

    Rig rig(whiteNoise(rigRate, numChannels, 0.8, 1), numChannels);
    rig.convolver.setKernel({drawWithSharedStart(numChannels, numShared, 2), routing});
    rig.playUntil(24000);
    rig.convolver.setKernel({drawWithSharedStart(numChannels, numShared, 3), routing}, {0.1});
    rig.playUntil();

    REQUIRE(rig.convolver.isSettled());
    for (const auto level : levelsDb(rig.output, rig.input, 24000, 38400, 960))
        CHECK(std::abs(level) < 0.35);
}

TEST_CASE("Drift holds the level of noise within half a decibel", "[slow]")
{
    const auto routing = Routing::perOutput(2, 2);
    Rig rig(whiteNoise(rigRate, 2, 9, 1), 2);
    uint64_t seed = 0;
    while (rig.position < rig.input.numSamples())
    {
        if (!rig.convolver.hasWaitingKernel())
            rig.convolver.setKernel({drawWithSharedStart(2, 3840, ++seed), routing, 0.08}, {2});
        rig.playUntil(rig.position + 512);
    }

    CHECK(seed == 7);
    for (const auto level : levelsDb(rig.output, rig.input, 28800, rig.position, 9600))
        CHECK(std::abs(level) < 0.5);
}

TEST_CASE("A fade can hold the level of pink noise between responses that share only their bass")
{
    // The shared tone holds a twentieth of the energy, and about half of it once that is weighted.
    const auto draw = [](uint64_t seed)
    {
        auto response = unitResponse(1, 0.3, 0.3, seed);
        const auto tone = sineTone(200, 0.3).channels[0];
        for (size_t n = 0; n < tone.size(); ++n)
            response.channels[0][n] +=
                static_cast<float>(0.01 * dbToGain(-200 * secondsOf(n))) * tone[n];
        return response;
    };
    const auto pinkDb = [](const Signal& signal, size_t start)
    { return powerToDb(meanSquare(engine::pinkWeighted(signal), start, start + 14400)); };

    const auto halfwayDb = [&](FadeInput fadeInput)
    {
        constexpr size_t halfway = 2 * 48000;
        auto click = Signal::silence(rigRate, 1, halfway + 14400);
        click.channels[0][halfway] = 1;
        Rig rig(click, 1);
        rig.convolver.setKernel({draw(1), monoRoute(), 0, fadeInput});
        rig.playUntil(1);
        rig.convolver.setKernel({draw(2), monoRoute(), 0, fadeInput}, {4});
        rig.playUntil();
        return pinkDb(rig.output, halfway) - (pinkDb(draw(1), 0) + pinkDb(draw(2), 0)) / 2;
    };
    CHECK(halfwayDb(FadeInput::white) > 0.7);
    CHECK(std::abs(halfwayDb(FadeInput::pink)) < 0.2);
}

TEST_CASE("Halfway through a slow fade, the early part and the tail each keep their level")
{
    constexpr size_t numShared = 3840, halfway = 4 * 48000;
    auto click = Signal::silence(rigRate, 1, halfway + 28800);
    click.channels[0][halfway] = 1;

    const auto first = drawWithSharedStart(1, numShared, 1);
    Rig rig(click, 1);
    rig.convolver.setKernel({first, monoRoute(), secondsOf(numShared)});
    rig.playUntil(1);
    rig.convolver.setKernel(
        {drawWithSharedStart(1, numShared, 2), monoRoute(), secondsOf(numShared)}, {8});
    rig.playUntil();

    for (const auto& [from, to] : {std::pair<size_t, size_t>{0, 1920},
                                   {1920, 3840},
                                   {4800, 9600},
                                   {9600, 19200},
                                   {19200, 28800}})
    {
        CAPTURE(from);
        CHECK(powerToDb(meanSquare(rig.output, halfway + from, halfway + to) /
                        meanSquare(first, from, to)) == Approx(0).margin(0.5));
    }
}

TEST_CASE("A fade is the mix of two whole outputs, wherever in a large block it starts")
{
    const auto first = whiteNoise(rigRate, 1, 1.5, 1), input = whiteNoise(rigRate, 1, 2, 2);
    auto doubled = first;
    for (auto& sample : doubled.channels[0])
        sample *= 2;
    const auto steady = convolve(input, first, monoRoute()).channels[0];
    const auto loud = std::ranges::max(steady) / 10;

    for (size_t change = 65536 - 2400; change < 65536 + 400; change += 200)
    {
        Rig rig(input, 1);
        rig.convolver.setKernel({first, monoRoute()});
        rig.playUntil(change);
        rig.convolver.setKernel({doubled, monoRoute()}, {0.02, FadeLaw::linear});
        rig.playUntil();

        // The gain rises from 1 to 2, and never falls.
        double gain = 1, worstFall = 0;
        for (auto n = change; n < steady.size(); ++n)
            if (std::abs(steady[n]) > loud)
            {
                const double now = rig.output.channels[0][n] / steady[n];
                worstFall = std::max(worstFall, gain - now);
                gain = now;
            }
        CAPTURE(change);
        CHECK(worstFall < 1e-4);
        CHECK(gain == Approx(2).margin(1e-4));
    }
}

TEST_CASE("A tail that may lag lets the rest change within 14 ms, and follows within 60 ms")
{
    const auto routing = Routing::matrix(2, 2);
    const auto before = whiteNoise(rigRate, 4, 3, 1), after = whiteNoise(rigRate, 4, 3, 2);
    Rig rig(whiteNoise(rigRate, 2, 3.5, 3), 2);
    rig.convolver.setKernel({before, routing});
    const auto change = GENERATE(as<size_t>(), 147'456 - 2000, 147'456 - 500, 150'000);
    rig.playUntil(change);
    rig.convolver.setKernel({after, routing}, {.seconds = 0, .tailMayLag = true});
    rig.playUntilSettled();
    const auto settled = rig.position;
    rig.playUntil();
    CHECK(secondsOf(settled - change) < 0.06);
    CHECK(errorDb(rig.output, rig.input, after, routing, settled) < -120);

    auto between = before;
    const auto tailStart = Kernel(after, routing).data()->stages.back().firstSample();
    for (size_t c = 0; c < between.numChannels(); ++c)
        std::copy_n(after.channels[c].begin(), tailStart, between.channels[c].begin());
    CHECK(errorDb(rig.output, rig.input, between, routing, change + 672, change + 1500) < -120);
}

TEST_CASE("No part of a response drops out or doubles while its tail lags, however it is divided")
{
    const auto response = whiteNoise(rigRate, 1, 1.5, 1);
    Rig rig(whiteNoise(rigRate, 1, 5, 3), 1);
    rig.nextBlockSize = randomBlockSizes(2);
    rig.convolver.setKernel({response, monoRoute()});

    // Silence at the end and a shared start give the same sound other stages.
    Random random(1);
    for (rig.playUntil(80'000); rig.position < 220'000;
         rig.playUntil(rig.position + random.below(6000)))
    {
        auto padded = response;
        padded.channels[0].resize(response.numSamples() << random.below(4));
        rig.convolver.setKernel({padded, monoRoute(), random.uniform(0, 1)},
                                {random.uniform(0, 0.02), FadeLaw::linear, true});
    }
    rig.playUntil();
    const auto steady = convolve(rig.input, response, monoRoute()).channels[0];
    double worst = 0;
    for (size_t n = 0; n < steady.size(); ++n)
        worst = std::max<double>(worst, std::abs(steady[n] - rig.output.channels[0][n]));
    CHECK(worst < 1e-5 * std::ranges::max(steady));
}
