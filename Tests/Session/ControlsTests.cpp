#include "Session/Playing.h"
#include "Support/Catch.h"

#include <limits>

using namespace tailfit;
using namespace tailfit::test;

namespace
{
Signal sideOf(const Signal& stereo)
{
    auto side = channelOf(stereo, 0);
    for (size_t n = 0; n < side.numSamples(); ++n)
        side.channels[0][n] -= stereo.channels[1][n];
    return side;
}
} // namespace

TEST_CASE("Mix 0 and bypass pass the input to the bit")
{
    const auto dry = whiteNoise(playingRate, 2, 0.1, 1);
    const auto room = roomWithDecay(0.1);
    CHECK(play(*sessionFor(wetScene(room, {"mix=0"})), dry).channels == dry.channels);
    CHECK(play(*sessionFor(wetScene(room, {"bypass=on", "output=6"})), dry).channels ==
          dry.channels);
}

TEST_CASE("Mix is an equal-power balance, and output scales the sum")
{
    const auto dry = whiteNoise(playingRate, 2, 0.2, 1);
    const auto room = roomWithDecay(0.1);
    auto expected = play(*sessionFor(wetScene(room)), dry);
    for (size_t c = 0; c < 2; ++c)
        for (size_t n = 0; n < dry.numSamples(); ++n)
            expected.channels[c][n] = static_cast<float>(
                dbToGain(-6) * std::sqrt(0.5) * (expected.channels[c][n] + dry.channels[c][n]));

    CHECK(differenceDb(expected, play(*sessionFor(wetScene(room, {"mix=0.5", "output=-6"})), dry)) <
          -120);
}

TEST_CASE("Pre-delay shifts the reverb by a time or by a note")
{
    const auto [setting, beatsPerMinute, seconds] = GENERATE(table<const char*, double, double>({
        {"predelay=125", 120, 0.125},
        {"predelay_sync=1/16", 120, 0.125},
        {"predelay_sync=1/8t", 100, 0.2},
        {"predelay_sync=1/8d", 90, 0.5},
        {"predelay_sync=1/4", 10, 2},
        {"predelay_sync=1/16", 0, 0.125},
    }));
    const auto room = roomWithDecay(0.1);
    const auto plain = sessionFor(wetScene(room)), delayed = sessionFor(wetScene(room, {setting}));

    const auto expected = joined(silenceFor(seconds), play(*plain, impulses(0.3)));
    const auto wet = play(*delayed, impulses(seconds + 0.3), {beatsPerMinute, true});
    CHECK(differenceDb(expected, wet) < -100);
    CHECK(delayed->player().tailSeconds() == Approx(plain->player().tailSeconds() + seconds));
}

TEST_CASE("Width and mono bass work on a sound that is only on the left")
{
    auto dry = whiteNoise(playingRate, 2, 1, 1);
    dry.channels[1].assign(dry.numSamples(), 0);
    const auto room = roomWithDecay(0.2);
    const auto plain = render(wetScene(room), dry);

    const auto narrow = render(wetScene(room, {"width=0"}), dry);
    CHECK(narrow.channels[0] == narrow.channels[1]);
    CHECK(levelDb(render(wetScene(room, {"width=0"}), impulses(0.01))) ==
          Approx(levelDb(render(wetScene(room), impulses(0.01)))).margin(0.5));

    const auto sideBefore = octaveLevelsDb(sideOf(plain), 0, 1.2);
    const auto side =
        octaveLevelsDb(sideOf(render(wetScene(room, {"mono_bass=400"}), dry)), 0, 1.2);
    CHECK(side.front() < sideBefore.front() - 25);
    CHECK(side.back() == Approx(sideBefore.back()).margin(0.1));
}

TEST_CASE("Live width and mono bass sound as they do in an exported response")
{
    auto scene = wetScene(roomWithDecay(0.4), {"width=1.6"});
    const auto exported = [&] { return sessionFor(scene)->exportedResponse().signal; };
    CHECK(differenceDb(exported(), render(scene, impulses(0.01))) < -90);

    // The live filter's phase is warped near half the rate, so only the levels can agree.
    scene.controls.set(Control::monoBass, 200);
    const auto expected = octaveLevelsDb(sideOf(exported()), 0, 0.3);
    const auto live = octaveLevelsDb(sideOf(render(scene, impulses(0.01))), 0, 0.3);
    for (size_t octave = 0; octave < live.size(); ++octave)
        CHECK(live[octave] == Approx(expected[octave]).margin(0.1));
}

TEST_CASE("Gate follows a note at the host's tempo, in an export too")
{
    const auto [note, beatsPerMinute, milliseconds] = GENERATE(table<const char*, double, float>({
        {"gate_sync=1/8", 120, 250},
        {"gate_sync=1/4t", 100, 400},
        {"gate_sync=1/16d", 150, 150},
        {"gate_sync=2/1", 960, 500},
    }));
    const auto room = roomWithDecay(1);
    auto timed = wetScene(room);
    timed.controls.set(Control::gate, milliseconds);
    const auto expected = play(*sessionFor(timed), impulses(0.7));

    const auto session = sessionFor(wetScene(room, {note, "gate=30"}));
    CHECK(differenceDb(expected, play(*session, impulses(0.7), {beatsPerMinute, true})) < -100);
    CHECK(session->exportedResponse().signal.seconds() ==
          Approx(milliseconds / 1000 + leadSeconds).margin(1e-4));
}

TEST_CASE("A synced Reverse peaks on the beat in a short room too, and follows a new tempo")
{
    const auto session =
        sessionFor(wetScene(roomWithDecay(0.1), {"gate_sync=1/4", "reverse=on", "direct=12"}));
    for (const auto beatsPerMinute : {120.0, 80.0})
    {
        play(*session, silenceFor(1), {beatsPerMinute, true});
        const auto swell = play(*session, impulses(1), {beatsPerMinute, true}).channels[0];
        const auto peak = std::ranges::max_element(swell, {}, [](float x) { return std::abs(x); });
        CHECK(static_cast<double>(peak - swell.begin()) / playingRate ==
              Approx(60 / beatsPerMinute).margin(0.001));
    }
}

TEST_CASE("No control clicks when it jumps from end to end", "[slow]")
{
    constexpr double hz = 250, stepSeconds = 0.2;
    auto scene = wetScene(roomWithDecay(0.08), {"mix=0.7"});
    scene.partner = roomWithDecay(0.12);

    for (const auto& info : controlTable())
    {
        const auto session = sessionFor(scene);
        auto wet = play(*session, tone(hz, 3 * stepSeconds));
        for (const auto value : {info.maximum, info.minimum})
        {
            session->setControl(info.control, value);
            wet = joined(std::move(wet), play(*session, tone(hz, stepSeconds)));
        }

        CAPTURE(info.id);
        CHECK(clickDb(wet, hz, 3 * stepSeconds - 0.01) < -45);
    }
}

TEST_CASE("A bounce is the same at any block size, and every time", "[slow]")
{
    const auto scene = wetScene(roomWithDecay(0.2), {"drift=1", "duck=6", "mono_bass=100"});
    const auto bounce = [](Session& session, size_t blockSize)
    {
        auto wet = silenceFor(0);
        for (const auto* edit : {"decay=1", "decay=3", "predelay=30", "freeze=on", "freeze=off",
                                 "low_cut=300", "seed=9"})
        {
            auto edited = session.scene();
            edited.controls.assign(edit);
            session.setScene(edited);
            const auto dry = whiteNoise(playingRate, 2, 0.23, wet.numSamples());
            wet = joined(std::move(wet), play(session, dry, bouncing, blockSize));
        }
        return wet;
    };

    const auto session = sessionFor(scene);
    const auto first = bounce(*session, 64);
    CHECK(bounce(*sessionFor(scene), 997).channels == first.channels);

    // The host plays for a while, then bounces again without a reset.
    session->setScene(scene);
    play(*session, whiteNoise(playingRate, 2, 0.3, 1), {});
    CHECK(bounce(*session, 1).channels == first.channels);
}

TEST_CASE("The first block of a bounce has the newest room")
{
    const auto scene = wetScene(roomWithDecay(0.2), {"decay=2"});
    const auto session = sessionFor(wetScene(roomWithDecay(0.1)));
    session->setScene(scene);
    CHECK(differenceDb(render(scene, impulses(0.01)), play(*session, impulses(1))) < -120);
}

TEST_CASE("The reported tail holds all of the sound and little more")
{
    const auto* setting = GENERATE("decay=1", "decay=3", "gate=50", "reverse=on", "predelay=200");
    const auto session = sessionFor(wetScene(roomWithDecay(0.2), {setting}));
    const auto seconds = session->player().tailSeconds();
    const auto wet = play(*session, impulses(seconds + 0.2));

    CAPTURE(setting);
    CHECK(levelDb(wet, seconds) < levelDb(wet) - 100);
    CHECK(levelDb(wet, 0.8 * seconds, seconds) > levelDb(wet) - 100);
}

TEST_CASE("Reset clears the tail")
{
    const auto session = sessionFor(wetScene(roomWithDecay(0.3), {"predelay=50", "mono_bass=100"}));
    REQUIRE(levelDb(play(*session, whiteNoise(playingRate, 2, 0.3, 1), {})) > -20);
    session->player().reset();
    CHECK(play(*session, silenceFor(0.5), {}).channels == silenceFor(0.5).channels);
}

TEST_CASE("NaN, infinity and absurd samples count as silence")
{
    using Limits = std::numeric_limits<float>;
    const auto fault = GENERATE(Limits::quiet_NaN(), -Limits::infinity(), Limits::max());
    const auto scene = wetScene(roomWithDecay(0.1), {"mix=0.5", "duck=6", "freeze=on"});

    auto clean = whiteNoise(playingRate, 2, 0.5, 1), faulty = clean;
    for (const size_t n : {0, 127, 1000, 1001})
    {
        clean.channels[n % 2][n] = 0;
        faulty.channels[n % 2][n] = fault;
    }
    CHECK(render(scene, faulty).channels == render(scene, clean).channels);
}

TEST_CASE("The meters show each side's peak once")
{
    const auto session = sessionFor(wetScene(roomWithDecay(0.1), {"mix=0.5", "true_stereo=off"}));
    auto dry = silenceFor(0.1);
    dry.channels[1][10] = -0.5f;
    auto reverberation = play(*session, dry).channels[1];
    reverberation[10] += 0.5f * std::sqrt(0.5f); // Removes the dry impulse.
    const auto [lowest, highest] = std::ranges::minmax(reverberation);

    const auto peaks = session->player().takePeaks();
    CHECK(peaks.input == std::array{0.0f, 0.5f});
    CHECK(peaks.wet[0] == 0);
    CHECK(peaks.wet[1] == Approx(std::max(-lowest, highest)).epsilon(1e-3));
    CHECK(peaks.wet[1] > 1e-3f);
    CHECK(peaks.output[1] == Approx(0.5 * std::sqrt(0.5)).margin(0.01));
    CHECK(session->player().takePeaks().output[1] == 0);
}
