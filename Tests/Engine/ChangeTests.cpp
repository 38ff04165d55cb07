#include "Rig.h"
#include "Support/Catch.h"

using namespace tailfit;
using namespace tailfit::test;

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
