// Prints the figures of docs/plugin.md. They depend on the machine, so no ordinary run has them:
//
//     build/bin/test-reverb "[figures]"

#include "Reverb/Playing.h"
#include "Support/Catch.h"

#include <chrono>
#include <cstdio>
#include <ctime>
#include <thread>

using namespace tailfit;
using namespace tailfit::test;

namespace
{
constexpr double figureRate = 48000;

LoadedRoom threeSecondRoom()
{
    static const auto model =
        std::make_shared<const RoomModel>(fitRoom(madeMeasurement(2, figureRate)));
    return {model};
}

/** Over all threads. */
double cpuShareOf(const Scene& scene, Layout output = Layout::stereo)
{
    const auto reverb = reverbFor(scene, {figureRate, Layout::stereo, output});
    const auto second = whiteNoise(figureRate, numChannelsOf(output), 1, 1);
    const auto playFor = [&](int seconds)
    {
        for (int i = 0; i < seconds; ++i)
        {
            play(*reverb, second, {}, 64);
            reverb->waitUntilSettled();
        }
    };

    playFor(4);
    const auto start = std::clock();
    playFor(60);
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / 60;
}

/** From a move of a control to the first changed sample, with blocks that come in real time. */
double secondsUntilHeard(Control control, float value)
{
    const auto scene = wetScene(threeSecondRoom());
    const auto dry = whiteNoise(figureRate, 2, 1.5, 1);
    const auto unchanged = play(*reverbFor(scene, {figureRate}), dry, {});
    const auto reverb = reverbFor(scene, {figureRate});

    constexpr size_t moveSample = 24000;
    auto wet = dry;
    auto moveTime = std::chrono::steady_clock::now();
    forEachBlock(wet, 64,
                 [&](float* const* channels, size_t start, size_t count)
                 {
                     if (start == moveSample)
                     {
                         moveTime = std::chrono::steady_clock::now();
                         reverb->setControl(control, value);
                     }
                     if (start > moveSample)
                         std::this_thread::sleep_until(
                             moveTime + std::chrono::duration<double>(
                                            static_cast<double>(start - moveSample) / figureRate));
                     reverb->process(channels, channels, count);
                 });

    auto n = moveSample;
    while (n < wet.numSamples() && std::abs(wet.channels[0][n] - unchanged.channels[0][n]) < 1e-3)
        ++n;
    return static_cast<double>(n - moveSample) / figureRate;
}
} // namespace

TEST_CASE("Time until an edit is heard", "[.][figures]")
{
    std::printf("Response: %.2f s\n", reverbFor(wetScene(threeSecondRoom()))->tailSeconds());
    for (const auto control : {Control::decay, Control::size, Control::tilt})
    {
        std::array<double, 5> times{};
        for (auto& seconds : times)
            seconds = secondsUntilHeard(control, 1.1f);
        std::ranges::sort(times);
        std::printf("%s is heard after %.0f ms (median of 5; %.0f to %.0f)\n",
                    std::string(infoOf(control).id).c_str(), 1000 * times[2], 1000 * times.front(),
                    1000 * times.back());
        CHECK(times.back() < 1);
    }
}

TEST_CASE("Cost of the whole effect", "[.][figures]")
{
    const auto room = threeSecondRoom();
    const auto stereo = cpuShareOf(wetScene(room));
    REQUIRE(stereo > 0);
    std::printf("stereo: %.2f%% of a core\n", 100 * stereo);
    for (const auto* setting : {"drift=0.5", "drift=1", "freeze=on", "true_stereo=on", "bypass=on"})
        std::printf("%s: %.2f times stereo\n", setting,
                    cpuShareOf(wetScene(room, {setting})) / stereo);
    for (const auto output : {Layout::surround714, Layout::ambix3})
        std::printf("%s: %.2f times stereo\n", std::string(layoutName(output)).c_str(),
                    cpuShareOf(wetScene(room), output) / stereo);
}

TEST_CASE("Steadiness of drift and freeze", "[.][figures]")
{
    const auto spread = [](const std::vector<double>& values)
    { return std::ranges::max(values) - std::ranges::min(values); };

    const auto drifting = reverbFor(wetScene(threeSecondRoom(), {"drift=1"}), {figureRate});
    std::vector<double> levels, decays;
    for (int i = 0; i < 20; ++i)
    {
        const auto response = play(*drifting, impulses(3.2, 2, figureRate));
        levels.push_back(levelDb(response));
        decays.push_back(decaySecondsOf(response));
    }
    std::printf("drift: gain on noise spans %.2f dB, and T30 %.1f%%\n", spread(levels),
                100 * spread(decays) / decays.front());

    const auto frozen = reverbFor(wetScene(threeSecondRoom()), {figureRate});
    const auto before = play(*frozen, whiteNoise(figureRate, 2, 4, 1));
    frozen->setControl(Control::freeze, 1);
    levels.assign(600, 0);
    for (auto& level : levels)
        level = levelDb(play(*frozen, silenceFor(1, 2, figureRate)));
    std::printf("freeze: each second of ten minutes spans %.2f dB, %.2f dB from the sound before\n",
                spread(levels), levels.back() - levelDb(before, 3));
    CHECK(spread(levels) < 1);
}
