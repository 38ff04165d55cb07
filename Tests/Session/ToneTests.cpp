#include "Dsp/Random.h"
#include "Player/Audio/ToneFilter.h"
#include "Session/Playing.h"
#include "Support/Catch.h"

#include <thread>

using namespace tailfit;
using namespace tailfit::test;

namespace
{
constexpr Transport playingLive{};

Scene tonedScene(const std::vector<std::string>& settings)
{
    auto scene = wetScene(roomWithDecay(0.3));
    for (const auto& setting : settings)
        scene.controls.assign(setting);
    return scene;
}
} // namespace

TEST_CASE("The live tone plays what is exported, at any rate")
{
    const auto rate = GENERATE(16000.0, 44100.0, 96000.0);
    const auto [settings, mostDb] = GENERATE(table<std::vector<std::string>, double>({
        {{"tilt=1"}, -90},
        {{"tilt=-3", "low_cut=150", "high_cut=5000"}, -70},
        {{"low_cut=300", "low_cut_slope=48", "high_cut=19000", "high_cut_slope=24"}, -70},
        {{"eq1_gain=-9", "eq2_gain=6", "eq3_gain=-12", "eq3_hz=15000", "eq4_gain=9"}, -70},
        {{"low_cut=200", "eq2_gain=12", "gate=120"}, -70},
        {{"low_cut=200", "high_cut=4000", "reverse=on"}, -55},
    }));
    CAPTURE(rate, settings);
    const auto scene = tonedScene(settings);
    const auto exported = sessionFor(scene, {rate, Layout::mono})->exportedResponse().signal;
    CHECK(differenceDb(exported, render(scene, impulses(0.01, 1, rate))) < mostDb);
}

TEST_CASE("A change of tone is heard in the next block, and is whole after 20 ms")
{
    const auto dry = whiteNoise(playingRate, 2, 0.5, 1);
    const auto still = sessionFor(tonedScene({})), moved = sessionFor(tonedScene({}));
    for (auto* session : {still.get(), moved.get()})
        play(*session, dry, playingLive);

    moved->setControl(Control::tilt, -3);
    const auto block = whiteNoise(playingRate, 2, 64 / playingRate, 2);
    CHECK(differenceDb(play(*still, block, playingLive), play(*moved, block, playingLive)) > -30);

    const auto plain = octaveLevelsDb(play(*still, dry, playingLive), 0.02, 0.5),
               tilted = octaveLevelsDb(play(*moved, dry, playingLive), 0.02, 0.5);
    for (size_t octave = 0; octave < plain.size(); ++octave)
        CHECK(tilted[octave] - plain[octave] ==
              Approx(9 - 3 * static_cast<double>(octave)).margin(0.7));
}

TEST_CASE("A note far below a new high cut keeps its level while the kernel is renewed")
{
    constexpr double rate = 48000;
    const auto session = sessionFor(tonedScene({"high_cut_slope=48"}), {rate});
    const auto cycles = tone(200, 0.01, 2, rate);
    const auto nextLevel = [&] { return levelDb(play(*session, cycles, playingLive)); };
    for (int piece = 0; piece < 100; ++piece)
        nextLevel();

    const auto before = nextLevel();
    const auto plain = session->status().response;
    session->setControl(Control::highCut, 4000);
    double loudest = before;
    int numRenewed = 0;
    for (int piece = 0; piece < 4000 && numRenewed < 20; ++piece)
    {
        numRenewed += session->status().response != plain ? 1 : 0;
        loudest = std::max(loudest, nextLevel());
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    CHECK(numRenewed == 20);
    CHECK(loudest < before + 0.3);
}

TEST_CASE("The treble comes right after a cut is taken off, though another control keeps moving")
{
    constexpr double rate = 48000;
    const auto cycles = tone(16000, 0.02, 2, rate);
    const auto nextLevel = [&](Session& session)
    { return levelDb(play(session, cycles, playingLive)); };
    const auto plain = sessionFor(tonedScene({}), {rate});
    const auto moved = sessionFor(tonedScene({"high_cut=1500", "high_cut_slope=48"}), {rate});
    moved->setControl(Control::highCut, infoOf(Control::highCut).initial);

    const auto partner = GENERATE(Control::eq1Gain, Control::early);
    int numRight = 0;
    for (int piece = 0; piece < 2000 && numRight < 20; ++piece)
    {
        moved->setControl(partner, 0.01f + 0.0001f * static_cast<float>(piece));
        numRight = std::abs(nextLevel(*moved) - nextLevel(*plain)) < 0.5 ? numRight + 1 : 0;
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    CHECK(numRight == 20);
}

TEST_CASE("The tone shapes a frozen tail")
{
    const auto heldWith = [](float cutHz)
    {
        const auto session = sessionFor(tonedScene({"low_cut_slope=24"}));
        play(*session, whiteNoise(playingRate, 2, 1, 1));
        session->setControl(Control::freeze, 1);
        play(*session, silenceFor(1));
        session->setControl(Control::lowCut, cutHz);
        return octaveLevelsDb(play(*session, silenceFor(1)), 0.2, 1);
    };

    const auto plain = heldWith(20), cut = heldWith(1000);
    CHECK(cut.front() < plain.front() - 30);
    CHECK(cut.back() == Approx(plain.back()).margin(0.2));
}

TEST_CASE("The live tone stays bounded through jumps to any extreme, and dies away at any rate")
{
    const auto rate = GENERATE(8000.0, 44100.0, 768000.0);
    ToneFilter filter(rate, 1);
    const AudioBlock block(1);
    Random random(1);
    const auto peakOver = [&](size_t numTicks, float level)
    {
        float peak = 0;
        for (size_t tick = 0; tick < numTicks && std::isfinite(peak); ++tick)
        {
            std::generate_n(block[0], tickSamples,
                            [&] { return level * static_cast<float>(random.uniform(-1, 1)); });
            filter.process(block, tickSamples);
            peak = std::max(peakOf(block[0], tickSamples), peak);
        }
        return peak;
    };

    // Four bands and the tilt can raise one frequency by about 130 dB, which few settings do.
    float loudest = 0;
    for (int trial = 0; trial < 200; ++trial)
    {
        Controls controls;
        for (const auto& info : controlTable())
            if (isToneControl(info.control))
                controls.set(info.control,
                             info.fromPosition(static_cast<float>(random.uniform(-0.5, 1.5))));

        const auto sections = digitalSections(controls, rate);
        CHECK(std::ranges::all_of(
            sections, [](const auto& section)
            { return !section || (section->warpedCutoff > 0 && section->damping > 0); }));
        filter.set(controls);
        const auto peak = peakOver(8, 1);
        REQUIRE(std::isfinite(peak));
        loudest = std::max(loudest, peak);
    }
    CHECK(gainToDb(loudest) < 130);

    filter.set(Controls().set(Control::lowCut, 2000));
    peakOver(toSamples(0.1, rate) / tickSamples, 0);
    CHECK(peakOver(1, 0) < 1e-6);
}
