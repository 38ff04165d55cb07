#include "Engine/KernelData.h"
#include "Engine/PinkWeighting.h"
#include "Rig.h"
#include "Support/Catch.h"

using namespace tailfit;
using namespace tailfit::test;

namespace
{
Routing monoRoute()
{
    return Routing::perOutput(1, 1);
}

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

TEST_CASE("A new response applies to past input, however much longer or shorter it is")
{
    const auto [before, after] = GENERATE(table<double, double>(
        {{0.001, 1}, {0.1, 2}, {0.5, 0.52}, {0.5, 0.45}, {1.5, 0.05}, {0.3, 0.002}}));
    CAPTURE(before, after);
    const auto response = whiteNoise(rigRate, 1, after, 2);
    Rig rig(whiteNoise(rigRate, 1, 3, 3), 1);
    rig.nextBlockSize = randomBlockSizes(1);
    rig.convolver.setKernel({whiteNoise(rigRate, 1, before, 1), monoRoute()});
    rig.playUntil(100'003);
    rig.convolver.setKernel({response, monoRoute()}, {.seconds = 0});
    rig.playUntilSettled();
    const auto settled = rig.position;
    rig.playUntil();

    CHECK(errorDb(rig.output, rig.input, response, monoRoute(), settled, settled + 200) < -120);
    CHECK(errorDb(rig.output, rig.input, response, monoRoute(), settled) < -120);
}

TEST_CASE("A kernel with a new start takes over within 12 ms, and nulls")
{
    const auto response = whiteNoise(rigRate, 1, 2, 1);
    Rig rig(whiteNoise(rigRate, 1, 3.5, 3), 1);
    Kernel kernel(response, monoRoute());
    rig.convolver.setKernel(kernel);
    rig.playUntil(100'003);

    auto changed = response;
    for (uint64_t seed = 2; seed < 5; ++seed)
    {
        auto start = whiteNoise(rigRate, 1, 1, seed);
        start.channels[0].resize(kernel.samplesToReplace(10'000));
        std::ranges::copy(start.channels[0], changed.channels[0].begin());
        kernel = kernel.withStart(start, monoRoute());

        const auto requested = rig.position;
        rig.convolver.setKernel(kernel, {.seconds = 0});
        rig.playUntilSettled();
        CHECK(secondsOf(rig.position - requested) < 0.012);
    }

    const auto settled = rig.position;
    rig.playUntil();
    CHECK(errorDb(rig.output, rig.input, changed, monoRoute(), settled) < -120);
}

TEST_CASE("The history grows for a very long response and keeps what it held", "[slow]")
{
    Rig rig(whiteNoise(rigRate, 1, 45, 1), 1);
    rig.convolver.setKernel({whiteNoise(rigRate, 1, 0.1, 2), monoRoute()});

    // The ring has wrapped by the time of the change, and remembers only the last 2^17 samples.
    constexpr size_t change = 30 * 48000;
    std::fill_n(rig.input.channels[0].begin(), change - (1 << 17), 0.0f);
    rig.playUntil(change);

    const auto response = whiteNoise(rigRate, 1, 20, 3);
    rig.convolver.setKernel({response, monoRoute()});
    rig.playUntilSettled();
    const auto settled = rig.position;
    rig.convolver.collectGarbage();
    rig.playUntil();
    CHECK(errorDb(rig.output, rig.input, response, monoRoute(), settled) < -120);
}

TEST_CASE("Random changes of length and routing each end in the right output", "[slow]")
{
    const uint64_t seed = GENERATE(range(1, 5));
    Random random(seed);
    Rig rig(whiteNoise(rigRate, 2, 10, seed), 2);
    rig.nextBlockSize = randomBlockSizes(seed);
    std::fill_n(&rig.input.channels[0][100'000], 150'000, 0.0f);

    for (double seconds = 0.5; rig.position < 400'000;)
    {
        Signal response;
        Routing routing;
        for (auto burst = random.below(3) + 1; burst > 0; --burst)
        {
            rig.playUntil(rig.position + random.below(1500));
            seconds = random.below(2) == 0 ? seconds * random.uniform(0.9, 1.1)
                                           : std::exp2(random.uniform(-9, 1));
            response = whiteNoise(rigRate, 4, seconds, random.bits());
            routing = random.below(2) == 0 ? Routing::matrix(2, 2) : Routing::perOutput(2, 2);
            rig.convolver.setKernel({response, routing, random.uniform(0, 0.1)},
                                    {random.uniform(0, 0.05)});
        }
        rig.playUntilSettled();
        const auto settled = rig.position;
        rig.playUntil(settled + random.below(40000) + 100);
        CAPTURE(seed, settled, seconds);
        REQUIRE(errorDb(rig.output, rig.input, response, routing, settled, rig.position) < -120);
    }
}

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

TEST_CASE("The newest request wins, and cuts a slow fade short")
{
    const auto newest = unitResponse(1, 0.3, 0.3, 9);
    Rig rig(whiteNoise(rigRate, 1, 1, 1), 1);
    rig.convolver.setKernel({unitResponse(1, 0.3, 0.3, 2), monoRoute()});
    rig.playUntil(10000);
    rig.convolver.setKernel({unitResponse(1, 0.3, 0.3, 3), monoRoute()}, {60});
    rig.playUntil(20000);
    CHECK_FALSE(rig.convolver.hasWaitingKernel());

    rig.convolver.setKernel({unitResponse(1, 0.2, 0.3, 4), monoRoute()});
    rig.convolver.setKernel({newest, monoRoute()}, {60});
    CHECK(rig.convolver.hasWaitingKernel());
    rig.playUntilSettled();
    const auto settled = rig.position;
    rig.playUntil();

    CHECK(secondsOf(settled - 20000) < 0.075);
    CHECK(errorDb(rig.output, rig.input, newest, monoRoute(), settled) < -120);
}

TEST_CASE("A change of a three-second stereo room starts within 25 ms of its request")
{
    const auto routing = Routing::perOutput(2, 2);
    Rig rig(whiteNoise(rigRate, 2, 0.2, 1), 2);
    rig.convolver.setKernel({unitResponse(2, GENERATE(0.2, 3.0), 2, 2), routing});
    rig.playUntil(1000);
    rig.convolver.setKernel({unitResponse(2, 3, 2, 3), routing}, {.seconds = 0});
    rig.playUntilSettled();
    CHECK(secondsOf(rig.position - 1000) < 0.025);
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

TEST_CASE("Two bounces with the same edits are identical, whatever their block sizes")
{
    const auto bounce = [](uint64_t blockSeed)
    {
        Rig rig(whiteNoise(rigRate, 1, 1.5, 1), 1);
        rig.nextBlockSize = randomBlockSizes(blockSeed);
        for (uint64_t edit = 0; edit < 12; ++edit)
        {
            const auto seconds = 0.1 * static_cast<double>(1 + edit % 7);
            rig.convolver.setKernel({unitResponse(1, seconds, seconds, edit / 3), monoRoute()},
                                    {.tailMayLag = edit % 2 == 0});
            rig.playUntil(rig.position + 777 * (edit + 1));
        }
        rig.playUntil();
        return rig.output.channels;
    };
    CHECK((bounce(1) == bounce(2)));
}

TEST_CASE("A change keeps the tail ringing after the input has stopped")
{
    const auto longer = unitResponse(1, 1.5, 1.5, 2);
    Rig rig(whiteNoise(rigRate, 1, 1.5, 1), 1);
    std::fill(rig.input.channels[0].begin() + 9600, rig.input.channels[0].end(), 0.0f);
    rig.convolver.setKernel({unitResponse(1, 0.3, 0.3, 2), monoRoute()});

    // In the first tail, and long after its end.
    rig.playUntil(GENERATE(12000, 40000));
    rig.convolver.setKernel({longer, monoRoute()});
    rig.playUntilSettled();
    const auto settled = rig.position;
    rig.playUntil();
    CHECK(errorDb(rig.output, rig.input, longer, monoRoute(), settled) < -120);
}
