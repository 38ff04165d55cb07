#include "Engine/HistoryPlan.h"
#include "Rig.h"
#include "Support/Catch.h"
#include "Support/RealTimeWatch.h"

using namespace tailfit;
using namespace tailfit::test;

namespace
{
engine::HistoryPlan historyPlanOf(const Signal& response, const Routing& routing)
{
    return engine::HistoryPlan(*Kernel(response, routing).data());
}

/** Changes the response, and returns the error over the next moments. */
double errorAfterChangeDb(Rig& rig, const Signal& response, const Routing& routing)
{
    rig.convolver.setKernel({response, routing}, {.seconds = 0});
    rig.playUntilSettled();
    const auto settled = rig.position;
    rig.playUntil(settled + 3000);
    return errorDb(rig.output, rig.input, response, routing, settled, rig.position);
}
} // namespace

TEST_CASE("Input is kept as samples at rest only where the spectra do not hold it")
{
    const auto stereo = Routing::perOutput(2, 2);
    auto response = whiteNoise(rigRate, 2, 3, 1);
    const auto whole = historyPlanOf(response, stereo);
    CHECK(4 * whole.numRestingPages < whole.numFullPages);

    std::fill(response.channels[1].begin() + 48000, response.channels[1].end(), 0.0f);
    for (const auto& plan :
         {historyPlanOf(response, stereo), historyPlanOf(whiteNoise(rigRate, 2, 1, 1), stereo)})
        CHECK(plan.numRestingPages == plan.numFullPages);
}

TEST_CASE("A response that follows a long one at rest applies to all past input")
{
    const auto [before, after] = GENERATE(
        table<double, double>({{3, 3.2}, {4.4, 2.8}, {3, 1}, {4, 0.2}, {12, 6}, {7, 4}, {40, 15}}));
    CAPTURE(before, after);
    const auto stereo = Routing::perOutput(2, 2);
    const auto seconds = std::min(before + 2, 20.0);
    Rig rig(whiteNoise(rigRate, 2, seconds + 1.5, 3), 2);
    std::fill_n(&rig.input.channels[0][100'000], 40'000, 0.0f);
    rig.nextBlockSize = randomBlockSizes(1);
    rig.convolver.setKernel({whiteNoise(rigRate, 2, before, 1), stereo});
    rig.playUntil(toSamples(seconds, rigRate) + 3);

    CHECK(errorAfterChangeDb(rig, whiteNoise(rigRate, 4, after, 2), Routing::matrix(2, 2)) < -120);
}

TEST_CASE("A response that grows in steps, as in a drag, applies to all past input at each")
{
    const auto mono = Routing::perOutput(1, 1);
    Rig rig(whiteNoise(rigRate, 1, 9, 3), 1);
    rig.convolver.setKernel({whiteNoise(rigRate, 1, 3, 1), mono});
    rig.playUntil(GENERATE(as<size_t>(), 200'000, 204'000, 208'000));
    for (int step = 1; step <= 30; ++step)
    {
        CAPTURE(step);
        REQUIRE(errorAfterChangeDb(rig, whiteNoise(rigRate, 1, 3 + 0.05 * step, 2), mono) < -120);
    }
}

TEST_CASE("A response with a late onset finds its input, at rest and after a change")
{
    const auto mono = Routing::perOutput(1, 1);
    auto late = whiteNoise(rigRate, 1, 3, 1);
    std::fill_n(late.channels[0].begin(), 70'000, 0.0f);
    Rig rig(whiteNoise(rigRate, 1, 13, 3), 1);
    rig.convolver.setKernel({whiteNoise(rigRate, 1, 3, 2), mono});
    rig.playUntil(200'000);

    CHECK(errorAfterChangeDb(rig, late, mono) < -120);
    const auto settled = rig.position;
    rig.playUntil(570'000);
    CHECK(rig.convolver.takeGarbageNotice());
    CHECK(errorDb(rig.output, rig.input, late, mono, settled, rig.position) < -120);
    CHECK(errorAfterChangeDb(rig, whiteNoise(rigRate, 1, 2, 4), mono) < -120);
}

TEST_CASE("The history is given back after each change, with no allocation, and bounces repeat")
{
    const auto mono = Routing::perOutput(1, 1);
    RealTimeFaults faults;
    const auto bounce = [&](uint64_t blockSeed)
    {
        Rig rig(whiteNoise(rigRate, 1, 32, 1), 1);
        rig.nextBlockSize = randomBlockSizes(blockSeed);
        rig.convolver.setKernel({whiteNoise(rigRate, 1, 4.5, 1), mono});
        rig.playUntil(250'001);
        for (const auto seconds : {2.8, 4.0})
        {
            CHECK_FALSE(rig.convolver.takeGarbageNotice());
            rig.convolver.setKernel({whiteNoise(rigRate, 1, seconds, 2), mono});
            {
                const RealTimeWatch watch(faults);
                rig.playUntil(rig.position + toSamples(2.5 * seconds, rigRate));
            }
            CHECK(rig.convolver.takeGarbageNotice());
            rig.convolver.collectGarbage();
        }
        return rig.output.channels;
    };
    CHECK((bounce(1) == bounce(2)));
    CHECK(faults.allocations == 0);
    CHECK(faults.frees == 0);
    CHECK(faults.locks == 0);
}

TEST_CASE("Segments that follow a long response at rest inherit its past input")
{
    const auto mono = Routing::perOutput(1, 1);
    const auto response = whiteNoise(rigRate, 1, 3, 1);
    auto input = whiteNoise(rigRate, 1, 5, 3);
    input.channels.resize(2, input.channels[0]);

    Convolver convolver(rigRate, 1, 1);
    auto output = Signal::silence(rigRate, 1, input.numSamples());
    const auto play = [&](size_t start, size_t end)
    {
        const std::array<const float*, 2> inputs{&input.channels[0][start],
                                                 &input.channels[1][start]};
        const std::array outputs{&output.channels[0][start]};
        convolver.process(inputs.data(), outputs.data(), end - start);
    };
    convolver.setKernel({whiteNoise(rigRate, 1, 3, 2), mono});
    play(0, 200'000);
    convolver.setKernel({response, mono, 0, FadeInput::white, {{4000}, 200}}, {.seconds = 0});
    play(200'000, input.numSamples());
    CHECK(errorDb(output, input, response, mono, 204'000) < -120);
}
