#include "Dsp/Error.h"
#include "Engine/PartitionPlan.h"
#include "Engine/VectorOps.h"
#include "Rig.h"
#include "Support/Catch.h"

#include <hwy/targets.h>

#include <set>

using namespace tailfit;
using namespace tailfit::test;

namespace
{
/** A response that does not decay, so that an error in any partition shows in full. */
double nullDb(size_t length, const Routing& routing, size_t numChannels, uint64_t seed)
{
    const auto response = whiteNoise(rigRate, numChannels, secondsOf(length), seed);
    const auto input =
        whiteNoise(rigRate, routing.numInputs, secondsOf(2 * length + 999), seed + 1);
    return errorDb(convolve(input, response, routing, seed), input, response, routing);
}

/** Makes Highway choose one instruction set while it lives. */
struct OnlyTarget
{
    explicit OnlyTarget(int64_t target) { hwy::SetSupportedTargetsForTest(target); }
    ~OnlyTarget() { hwy::SetSupportedTargetsForTest(0); }
};
} // namespace

TEST_CASE("The output nulls against direct convolution at lengths on each side of a partition")
{
    const size_t edge = GENERATE(2, 128, 256, 1024, 2048, 4096);
    for (const auto length : {edge - 1, edge, edge + 1})
    {
        CAPTURE(length);
        CHECK(nullDb(length, Routing::perOutput(1, 1), 1, length) < -120);
    }
}

TEST_CASE("The output nulls over random lengths and block sizes", "[slow]")
{
    const uint64_t seed = GENERATE(range(1, 41));
    const auto length = static_cast<size_t>(std::exp2(Random(seed).uniform(3, 19)));
    CAPTURE(seed, length);
    CHECK(nullDb(length, Routing::perOutput(1, 1), 1, seed) < -120);
}

TEST_CASE("A response that takes the largest partitions nulls, as the history wraps", "[slow]")
{
    constexpr size_t length = 1'500'000;
    const auto mono = Routing::perOutput(1, 1);
    REQUIRE(engine::planPartitions(length, mono, 0).back().blockSize == engine::largestBlockSize);
    CHECK(nullDb(length, mono, 1, 1) < -120);
}

TEST_CASE("Each segment of a response hears its own input, and together they null")
{
    const size_t length = GENERATE(1000, 2600, 9000, 16500, 150000);
    const auto response = whiteNoise(rigRate, 1, secondsOf(length), 1);
    const auto mono = Routing::perOutput(1, 1);
    const Kernel kernel(response, mono, 0, FadeInput::white, {{2400, 14000}, 480});
    const auto dry = whiteNoise(rigRate, 1, secondsOf(2 * length), 2);
    const std::vector<float> silence(dry.numSamples());
    const auto playSegments = [&](const std::array<const float*, 3>& inputs)
    {
        auto wet = dry;
        auto* output = wet.channels[0].data();
        Convolver convolver(rigRate, 1, 1);
        convolver.setKernel(kernel);
        convolver.process(inputs.data(), &output, wet.numSamples());
        return wet;
    };

    const auto* sound = dry.channels[0].data();
    CHECK(errorDb(playSegments({sound, sound, sound}), dry, response, mono) < -120);

    auto early = response;
    early.channels[0] = Segments{{2400}, 480}.cut(response.channels[0], 0);
    CHECK(errorDb(playSegments({sound, silence.data(), silence.data()}), dry, early, mono) < -120);
}

TEST_CASE("Every routing nulls")
{
    const Routing odd{3, 3, {{0, 2, 0, 0.5f}, {1, 2, 0, -2}, {1, 0, 1}, {1, 0, 0}}};
    const auto [name, routing, numChannels] = GENERATE_COPY(table<std::string, Routing, size_t>(
        {{"mono to stereo", Routing::perOutput(1, 2), 2},
         {"stereo", Routing::perOutput(2, 2), 2},
         {"true stereo", Routing::matrix(2, 2), 4},
         {"stereo to 12", Routing::perOutput(2, 12), 12},
         {"stereo to 16, every path", Routing::matrix(2, 16), 32},
         {"gains, shared channels and unused ends", odd, 2}}));
    CAPTURE(name);
    CHECK(nullDb(12000, routing, numChannels, 3) < -120);
}

TEST_CASE("Sound with gaps of exact silence nulls, and silence follows the tail exactly")
{
    const auto response = whiteNoise(rigRate, 2, 0.3, 1);
    const auto routing = Routing::perOutput(2, 2);
    auto input = whiteNoise(rigRate, 2, 4, 2);
    Random random(3);
    for (auto& channel : input.channels)
    {
        for (size_t n = 0; n < 100'000; n += 1 + random.below(900))
            for (const auto end = n + random.below(6000); n < end; ++n)
                channel[n] = 0;
        std::fill(channel.begin() + 100'000, channel.begin() + 150'077, 0.0f);
    }

    const auto output = convolve(input, response, routing);
    CHECK(errorDb(output, input, response, routing, 0, 120'000) < -120);
    CHECK(meanSquare(output, 130'000, 150'077) == 0);
    CHECK(errorDb(output, input, response, routing, 150'000) < -120);
}

TEST_CASE("A late echo survives the silence before it, and an empty response is silent")
{
    const auto mono = Routing::perOutput(1, 1);
    const auto input = whiteNoise(rigRate, 1, 1, 1);
    auto echo = Signal::silence(rigRate, 1, 30000);
    CHECK(meanSquare(convolve(input, echo, mono), 0, 48000) == 0);
    CHECK(meanSquare(convolve(input, Signal::silence(rigRate, 1, 0), mono), 0, 48000) == 0);

    echo.channels[0][25000] = 1;
    CHECK(errorDb(convolve(input, echo, mono), input, echo, mono) < -120);
}

TEST_CASE("Block sizes, other instances and working in place change no bit of the output")
{
    const auto response = unitResponse(4, 0.5, 0.5, 1);
    const auto routing = Routing::matrix(2, 2);
    auto audio = whiteNoise(rigRate, 2, 1.6, 2);
    for (auto& channel : audio.channels) // The convolver falls asleep, and wakes within a tick.
        std::fill(channel.begin() + 3000, channel.begin() + 40077, 0.0f);
    const auto expected = convolve(audio, response, routing, 1);
    CHECK((convolve(audio, response, routing, 2).channels == expected.channels));

    Convolver convolver(rigRate, 2, 2);
    convolver.setKernel({response, routing});
    const std::array channels{audio.channels[0].data(), audio.channels[1].data()};
    convolver.process(channels.data(), channels.data(), audio.numSamples());
    CHECK((audio.channels == expected.channels));
}

TEST_CASE("Every instruction set gives the same result, the scalar one too")
{
    const auto response = unitResponse(2, 0.5, 0.3, 1);
    const auto routing = Routing::perOutput(1, 2);
    auto input = whiteNoise(rigRate, 1, 1, 2);
    input.channels[0][1000] = NAN;
    input.channels[0][2001] = INFINITY;
    const auto best = convolve(input, response, routing);

    std::set<std::string> tried;
    const auto supported = hwy::SupportedTargets();
    for (auto targets = supported; targets != 0; targets &= targets - 1)
    {
        const OnlyTarget only(targets & -targets);
        if (!tried.insert(engine::vectorOps().instructionSet).second)
            continue;

        auto difference = convolve(input, response, routing);
        for (size_t c = 0; c < 2; ++c)
            for (size_t n = 0; n < best.numSamples(); ++n)
                difference.channels[c][n] -= best.channels[c][n];
        CAPTURE(engine::vectorOps().instructionSet);
        CHECK(powerToDb(meanSquare(difference, 0, 48000) / meanSquare(best, 0, 48000)) < -120);
    }
    CHECK(tried.count(hwy::TargetName(HWY_SCALAR)) + tried.count(hwy::TargetName(HWY_EMU128)) > 0);
}

TEST_CASE("A plan's stages cover the response with no gap, and none is due too soon")
{
    Random random(1);
    for (int trial = 0; trial < 100; ++trial)
    {
        const auto length = static_cast<size_t>(std::exp2(random.uniform(7.1, 24)));
        CAPTURE(length);
        auto covered = engine::tickSize;
        for (const auto& stage : engine::planPartitions(
                 length, Routing::matrix(2, 1 + random.below(16)), random.below(8000)))
        {
            REQUIRE(covered < length);
            REQUIRE(stage.firstSample() == covered);
            REQUIRE(stage.firstBlock >= stage.latency());
            covered = stage.endSample();
        }
        REQUIRE(covered >= length);
    }
}

TEST_CASE("A kernel that cannot be played is refused by name")
{
    auto response = unitResponse(2, 0.1, 0.1, 1);
    CHECK_THROWS_WITH(Kernel(response, Routing::matrix(2, 2)), ContainsSubstring("does not exist"));

    Convolver convolver(rigRate, 2, 2);
    CHECK_THROWS_WITH(convolver.setKernel({response, Routing::perOutput(1, 2)}),
                      ContainsSubstring("numbers of channels"));

    response.channels[1][700] = GENERATE(NAN, INFINITY, 1e30f);
    CHECK_THROWS_WITH(Kernel(response, Routing::perOutput(2, 2)), ContainsSubstring("not finite"));
}
