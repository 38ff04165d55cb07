#include "Files/WholeFile.h"
#include "Session/Playing.h"
#include "Support/Catch.h"

#include <limits>

using namespace tailfit;
using namespace tailfit::test;

namespace
{
Signal playKeyed(Session& session, Signal input, const Signal& key, size_t blockSize = 100)
{
    forEachBlock(input, blockSize,
                 [&](float* const* channels, size_t start, size_t count)
                 {
                     const std::array keys{key.channels[0].data() + start};
                     auto transport = bouncing;
                     transport.sidechain = keys;
                     session.player().process(channels, channels, count, transport);
                 });
    return input;
}

double changeDb(const Signal& changed, const Signal& plain, double fromSeconds, double toSeconds)
{
    return levelDb(changed, fromSeconds, toSeconds) - levelDb(plain, fromSeconds, toSeconds);
}
} // namespace

TEST_CASE("Ducking lowers the reverb while the input plays, then lets go")
{
    const auto dry = tone(440, 0.5);
    const auto room = roomWithDecay(1.5);
    const auto plain = render(wetScene(room), dry),
               ducked = render(wetScene(room, {"duck=12"}), dry);
    CHECK(changeDb(ducked, plain, 0.1, 0.5) == Approx(-12).margin(0.1));
    CHECK(changeDb(ducked, plain, 1.3, 1.5) == Approx(0).margin(0.1));
}

TEST_CASE("Ducking lets go by its release time, and its meter shows the reduction")
{
    const auto releaseSeconds = GENERATE(0.1, 0.4);
    const auto dry = joined(tone(440, 0.3), silenceFor(1.2));
    const auto room = roomWithDecay(1.5);
    auto scene = wetScene(room, {"duck=12"});
    scene.controls.set(Control::duckRelease, static_cast<float>(1000 * releaseSeconds));
    const auto session = sessionFor(scene);
    const auto plain = play(*sessionFor(wetScene(room)), dry), ducked = play(*session, dry);

    const auto changeAt = [&](double seconds)
    { return changeDb(ducked, plain, seconds, seconds + 0.002); };
    CHECK(changeAt(0.6 + releaseSeconds) / changeAt(0.6) == Approx(std::exp(-1)).margin(0.01));
    CHECK(session->player().takePeaks().duckedDb == Approx(12).margin(0.01));
    CHECK(session->player().takePeaks().duckedDb == 0);
}

TEST_CASE("The sidechain alone ducks once it is chosen, and the first bounce is like the next")
{
    const auto pad = tone(440, 2.5);
    const auto voice = joined(joined(silenceFor(0.5), tone(200, 0.5)), silenceFor(1.5));
    const auto room = roomWithDecay(0.3);
    const auto plain = play(*sessionFor(wetScene(room)), pad);

    const auto session = sessionFor(wetScene(room, {"duck=12", "duck_source=sidechain"}));
    const auto first = playKeyed(*session, pad, voice);
    CHECK(changeDb(first, plain, 0.2, 0.5) == Approx(0).margin(0.1));
    CHECK(changeDb(first, plain, 0.7, 1) == Approx(-12).margin(0.1));
    CHECK(changeDb(first, plain, 2.2, 2.5) == Approx(0).margin(0.1));

    session->player().reset();
    CHECK((playKeyed(*session, pad, voice, 4000).channels == first.channels));
}

TEST_CASE("Ducking follows the input by default, and where the host gives no sidechain")
{
    const auto dry = joined(tone(440, 0.3), silenceFor(0.7));
    const auto room = roomWithDecay(1);
    const auto expected = play(*sessionFor(wetScene(room, {"duck=12"})), dry).channels;

    CHECK(playKeyed(*sessionFor(wetScene(room, {"duck=12"})), dry, tone(200, 1)).channels ==
          expected);
    CHECK(play(*sessionFor(wetScene(room, {"duck=12", "duck_source=sidechain"})), dry).channels ==
          expected);
}

TEST_CASE("A sample of the sidechain that is not a number does not duck")
{
    const auto dry = tone(440, 0.3);
    const auto room = roomWithDecay(1);
    auto key = silenceFor(0.3);
    key.channels[0][100] = std::numeric_limits<float>::quiet_NaN();
    CHECK(playKeyed(*sessionFor(wetScene(room, {"duck=12", "duck_source=sidechain"})), dry, key)
              .channels == play(*sessionFor(wetScene(room)), dry).channels);
}

TEST_CASE("A project that ducked before there was a sidechain is not ducked by it")
{
    auto state = readFile("Tests/Session/Fixtures/state-morph-version-2.json", 1 << 20);
    const std::string off = "\"duck\": 0";
    Session session;
    session.setControl(Control::duckSource, ducksBySidechain);
    session.restoreState(state.replace(state.find(off), off.size(), "\"duck\": 6"));
    CHECK(session.control(Control::duck) == 6);
    CHECK(session.control(Control::duckSource) == ducksByInput);
}
