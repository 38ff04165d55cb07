#include "Dsp/Statistics.h"
#include "Session/Playing.h"
#include "Support/Catch.h"

using namespace tailfit;
using namespace tailfit::test;

TEST_CASE("A freeze holds the level and the colour, whatever comes in", "[slow]")
{
    const auto session = sessionFor(wetScene(roomWithDecay(0.8), {"tilt=-2"}));
    const auto before = play(*session, whiteNoise(playingRate, 2, 3, 1));
    session->setControl(Control::freeze, 1);
    const auto start = play(*session, whiteNoise(playingRate, 2, 0.3, 2));
    const auto held = play(*session, joined(tone(1000, 5), silenceFor(55)), bouncing, 4000);

    CHECK(std::isinf(session->player().tailSeconds()));
    for (const auto seconds : {0.0, 0.1, 0.2})
        CHECK(levelDb(start, seconds, seconds + 0.1) == Approx(levelDb(before, 1)).margin(1.5));
    for (int second = 0; second < 60; ++second)
        CHECK(levelDb(held, second, second + 1) == Approx(levelDb(held)).margin(0.5));

    const auto colour = octaveLevelsDb(before, 1, 3), first = octaveLevelsDb(held, 0, 10);
    const auto last = octaveLevelsDb(held, 50, 60);
    for (size_t octave = 0; octave < colour.size(); ++octave)
    {
        CHECK(first[octave] == Approx(colour[octave]).margin(2));
        CHECK(last[octave] == Approx(first[octave]).margin(0.5));
    }
}

TEST_CASE("A freeze in mid-decay holds the present level, and its release decays as the room does")
{
    const auto session = sessionFor(wetScene(roomWithDecay(1.5)));
    const auto before = play(*session, joined(whiteNoise(playingRate, 2, 0.5, 1), silenceFor(0.4)));
    session->setControl(Control::freeze, 1);
    const auto held = play(*session, silenceFor(1.5));
    CHECK(levelDb(held, 0.5) == Approx(levelDb(before, 0.85)).margin(1.5));

    session->setControl(Control::freeze, 0);
    const auto tailSeconds = session->player().tailSeconds();
    const auto released = play(*session, silenceFor(tailSeconds + 0.1));
    CHECK(levelDb(released, 0, 0.05) == Approx(levelDb(held, 0.5)).margin(1.5));
    CHECK(decaySecondsOf(released) == Approx(1.5).epsilon(0.1));
    CHECK(levelDb(released, tailSeconds) < -200);

    const auto fresh = play(*sessionFor(session->scene()), impulses(0.5));
    CHECK(differenceDb(fresh, play(*session, impulses(0.5))) < -100);
}

TEST_CASE("A frozen note does not waver")
{
    const auto hz = GENERATE(100.0, 441.3, 3001.0);
    const auto session = sessionFor(wetScene(roomWithDecay(0.2)));
    const auto beforeDb = levelDb(play(*session, tone(hz, 1)), 0.6);
    session->setControl(Control::freeze, 1);
    const auto held = play(*session, silenceFor(3));
    for (int step = 6; step < 60; ++step)
        CHECK(levelDb(held, 0.05 * step, 0.05 * (step + 1)) == Approx(beforeDb).margin(0.3));
}

TEST_CASE("A frozen chord is steady and in tune, before it starts, in mid-note and in its tail")
{
    using Notes = std::vector<double>;
    const auto notes =
        GENERATE(Notes{65.41, 82.41, 98}, Notes{110, 116.54}, Notes{220, 233.08, 246.94, 2093});
    const auto switchSeconds = GENERATE(0.0, 0.8, 2.7);
    CAPTURE(notes, switchSeconds);

    const auto dry = joined(chord(notes, 1.5), silenceFor(4.5));
    const auto switchSample = toSamples(switchSeconds, playingRate);
    const auto session = sessionFor(wetScene(roomWithDecay(2)));
    auto wet = dry;
    forEachBlock(wet, 100,
                 [&](float* const* channels, size_t start, size_t count)
                 {
                     session->setControl(Control::freeze, start >= switchSample ? 1 : 0);
                     session->player().process(channels, channels, count, bouncing);
                 });

    const auto [flutterDb, cents] = steadinessOf(wet, notes, 3.2);
    CHECK(flutterDb < 1);
    CHECK(cents < 3);

    const auto captureSeconds = switchSeconds > 0 ? switchSeconds : 1;
    CHECK(levelDb(wet, 3.2) ==
          Approx(levelDb(wet, captureSeconds - 0.15, captureSeconds + 0.05)).margin(3));
}

TEST_CASE("Frozen noise has no tones, even just after a chord")
{
    const auto session = sessionFor(wetScene(roomWithDecay(0.2)));
    play(*session, joined(chord(std::array{440.0, 660.0}, 1), whiteNoise(playingRate, 2, 0.5, 1)));
    session->setControl(Control::freeze, 1);
    const auto held = play(*session, silenceFor(3)).channels[0];

    // Only tones are still like themselves a second later.
    const auto second = toSamples(1, playingRate);
    const auto first = std::span(held).subspan(second / 2, second);
    for (auto lag = second; lag < second + 40; ++lag)
        CHECK(std::abs(innerProduct(first, std::span(held).subspan(second / 2 + lag, second))) <
              0.06 * sumOfSquares(first));
}

TEST_CASE("Freezing, releasing and freezing again never clicks")
{
    const auto session = sessionFor(wetScene(roomWithDecay(0.5)));
    auto wet = play(*session, tone(250, 1));
    for (const auto seconds : {0.6, 0.2, 0.4, 0.02, 0.02, 1.4, 0.1, 0.5})
    {
        session->setControl(Control::freeze, 1 - session->control(Control::freeze));
        wet = joined(std::move(wet), play(*session, tone(250, seconds)));
    }
    CHECK(clickDb(wet, 250, 0.9) < -40);
}

TEST_CASE("A freeze keeps the image, and with nothing to hold it waits for a sound")
{
    auto dry = joined(silenceFor(0.5), whiteNoise(playingRate, 2, 0.3, 1));
    dry = joined(std::move(dry), silenceFor(1));
    dry.channels[1].assign(dry.numSamples(), 0);

    const auto wet = render(wetScene(roomWithDecay(0.2), {"freeze=on", "true_stereo=off"}), dry);
    CHECK(levelDb(channelOf(wet, 0), 1.5, 1.8) > -10);
    CHECK(levelDb(channelOf(wet, 1)) < -200);
    CHECK(levelDb(wet, wet.seconds() - 0.01) < -200);
}
