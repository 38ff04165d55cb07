#include "Engine/KernelData.h"
#include "Rig.h"
#include "Support/Catch.h"
#include "Support/RealTimeWatch.h"

#include <atomic>
#include <thread>

using namespace tailfit;
using namespace tailfit::test;

TEST_CASE("Samples that are not finite count as silence")
{
    const auto response = unitResponse(1, 0.3, 0.3, 1);
    const auto mono = Routing::perOutput(1, 1);
    auto clean = whiteNoise(rigRate, 1, 0.8, 2), dirty = clean;
    Random random(3);
    for (int round = 0; round < 40; ++round)
        for (const auto bad : {NAN, INFINITY, -INFINITY, 3e38f, 1e-42f})
        {
            const auto n = random.below(20000);
            dirty.channels[0][n] = bad;
            clean.channels[0][n] = 0;
        }
    CHECK((convolve(dirty, response, mono).channels == convolve(clean, response, mono).channels));
}

TEST_CASE("Input that dies away for ever leaves no denormal, and the caller's mode is restored")
{
    const auto input = decayingNoise(rigRate, 1, 1, 0.05, 1);
    const auto output = convolve(input, unitResponse(1, 0.3, 0.03, 2), Routing::perOutput(1, 1));
    CHECK(std::ranges::none_of(output.channels[0],
                               [](float x) { return std::fpclassify(x) == FP_SUBNORMAL; }));
    CHECK(meanSquare(output, 40000, 48000) == 0);

    const volatile float smallest = std::numeric_limits<float>::min();
    CHECK(smallest / 2 > 0);
}

TEST_CASE("After a reset in mid-fade, a convolver plays exactly as a new one")
{
    const auto response = unitResponse(2, 0.7, 0.7, 1);
    const auto stereo = Routing::perOutput(2, 2);
    Rig rig(whiteNoise(rigRate, 2, 1.5, 2), 2);
    rig.convolver.setKernel({unitResponse(2, 0.7, 0.6, 3), stereo});
    rig.playUntil(70000);
    rig.convolver.setKernel({response, stereo}, {1});
    rig.playUntil(70000 + GENERATE(0, 100, 1001));

    rig.convolver.reset();
    rig.position = 0;
    rig.playUntil();
    CHECK((rig.output.channels == convolve(rig.input, response, stereo).channels));
}

TEST_CASE("A convolver is silent until it has a kernel, which then hears what came before")
{
    const auto response = unitResponse(1, 0.3, 0.3, 1);
    const auto mono = Routing::perOutput(1, 1);
    Rig rig(whiteNoise(rigRate, 1, 0.5, 2), 1);
    rig.playUntil(10000);
    rig.convolver.setKernel({response, mono});
    rig.playUntil();
    CHECK(meanSquare(rig.output, 0, 10000) == 0);
    CHECK(errorDb(rig.output, rig.input, response, mono, 12400) < -120);
}

TEST_CASE("A kernel that has faded out is freed by collectGarbage(), and not by process()")
{
    const auto mono = Routing::perOutput(1, 1);
    Rig rig(whiteNoise(rigRate, 1, 0.2, 1), 1);
    std::weak_ptr<const engine::KernelData> old;
    {
        const Kernel kernel(unitResponse(1, 0.1, 0.1, 2), mono);
        old = kernel.data();
        rig.convolver.setKernel(kernel);
    }
    rig.playUntil(1000);
    rig.convolver.setKernel({unitResponse(1, 0.1, 0.1, 3), mono});
    rig.playUntil();

    CHECK_FALSE(old.expired());
    rig.convolver.collectGarbage();
    CHECK(old.expired());
}

TEST_CASE("The callback never allocates, frees or locks, even as the history grows", "[realtime]")
{
    if (RealTimeWatch::skipIfUnavailable())
        return;

    // Short bursts split the sums into as many runs as there can be.
    Rig rig(whiteNoise(rigRate, 2, 4, 1), 2);
    for (size_t n = 0; n < rig.input.numSamples(); ++n)
        rig.input.channels[0][n] *= n % 384 == 0 ? 1.0f : 0.0f;
    rig.nextBlockSize = randomBlockSizes(1);

    RealTimeFaults faults;
    for (const auto seconds : {0.3, 14.0, 0.001, 1.0})
    {
        rig.convolver.setKernel({whiteNoise(rigRate, 4, seconds, 2), Routing::matrix(2, 2)});
        const RealTimeWatch watch(faults);
        rig.playUntil(rig.position + 40000);
        if (seconds < 0.01)
            rig.convolver.reset();
    }
    CHECK(rig.convolver.isSettled());
    CHECK(faults.allocations == 0);
    CHECK(faults.frees == 0);
    CHECK(faults.locks == 0);
}

TEST_CASE("Kernels may be sent from several threads while audio runs", "[storm]")
{
    const auto stereo = Routing::perOutput(2, 2);
    Rig rig(whiteNoise(rigRate, 2, 0.5, 1), 2);
    rig.nextBlockSize = randomBlockSizes(1);

    std::atomic<int> numSending = 2;
    const auto send = [&](uint64_t seed)
    {
        Random random(seed);
        for (int n = 0; n < 40; ++n)
        {
            const auto seconds = n == 30 ? 10 : random.uniform(0.002, 0.4);
            rig.convolver.setKernel({unitResponse(2, seconds, 0.3, random.bits()), stereo},
                                    {random.uniform(0, 0.01)});
            rig.convolver.collectGarbage();
        }
        --numSending;
    };

    std::thread first(send, 1), second(send, 2);
    double loudest = 0;
    for (int round = 0; numSending > 0; ++round)
    {
        rig.position = 0;
        rig.playUntil(6000);
        loudest = std::max(loudest, meanSquare(rig.output, 0, 6000));
        if (round % 7 == 0)
            rig.convolver.reset();
    }
    first.join();
    second.join();
    CHECK(loudest < 2);

    const auto last = unitResponse(2, 0.1, 0.1, 3);
    rig.convolver.setKernel({last, stereo});
    for (int round = 0; round < 2; ++round)
    {
        rig.position = 0;
        rig.playUntil();
    }
    CHECK(errorDb(rig.output, rig.input, last, stereo, 4800) < -120);
}

TEST_CASE("Kernels that share stages may be sent, skipped and reset while audio runs", "[storm]")
{
    const auto stereo = Routing::perOutput(2, 2);
    Rig rig(whiteNoise(rigRate, 2, 1.5, 1), 2);
    rig.nextBlockSize = randomBlockSizes(2);
    auto response = unitResponse(2, 0.5, 0.5, 1);
    Kernel kernel(response, stereo);

    std::atomic<bool> isSending = true;
    std::thread sender(
        [&]
        {
            Random random(1);
            for (int n = 0; n < 120; ++n)
            {
                auto start = unitResponse(2, 0.5, 0.5, random.bits());
                const auto length = kernel.samplesToReplace(size_t{100} << (n % 7));
                for (size_t c = 0; c < 2; ++c)
                {
                    start.channels[c].resize(length);
                    std::ranges::copy(start.channels[c], response.channels[c].begin());
                }
                kernel = kernel.withStart(start, stereo);
                rig.convolver.setKernel(kernel, {random.uniform(0, 0.01)});
            }
            isSending = false;
        });
    for (int round = 1; isSending; ++round)
    {
        if (round % 7 == 0)
            rig.convolver.reset();
        rig.position = 0;
        rig.playUntil(3000);
    }
    sender.join();

    // No stage is started again here, so one that was left stopped or stale would not null.
    rig.position = 0;
    rig.playUntil();
    CHECK(errorDb(rig.output, rig.input, response, stereo, 48000) < -120);
}

TEST_CASE("Many convolvers may be made, played and destroyed at once", "[storm]")
{
    const auto mono = Routing::perOutput(1, 1);
    const auto input = whiteNoise(rigRate, 1, 0.3, 1), response = unitResponse(1, 0.3, 0.3, 2);

    std::array<Signal, 8> outputs;
    std::vector<std::thread> threads;
    threads.reserve(outputs.size());
    for (auto& output : outputs)
        threads.emplace_back([&] { output = convolve(input, response, mono); });
    for (auto& thread : threads)
        thread.join();

    const auto expected = convolve(input, response, mono);
    for (const auto& output : outputs)
        CHECK((output.channels == expected.channels));
}
