#include "Dsp/Statistics.h"
#include "Files/Preset/Preset.h"
#include "Player/Buses.h"
#include "Player/Renderer.h"
#include "Session/Playing.h"
#include "Support/Catch.h"

using namespace tailfit;
using namespace tailfit::test;

namespace
{
Signal impulseIn(size_t channel, size_t numChannels)
{
    auto signal = silenceFor(0.01, numChannels);
    signal.channels[channel][0] = 1;
    return signal;
}

/** One character a channel: # has sound and . has none. */
std::string soundingChannels(const Signal& signal)
{
    std::string marks;
    for (size_t c = 0; c < signal.numChannels(); ++c)
        marks += levelDb(channelOf(signal, c)) > -200 ? '#' : '.';
    return marks;
}
} // namespace

TEST_CASE("An impulse gives back the exported response, with no latency")
{
    const auto output = GENERATE(Layout::mono, Layout::stereo, Layout::ambix1, Layout::fuma);
    const auto scene = wetScene(roomWithDecay(0.15), {"early=-3", "seed=5"});
    const auto session = sessionFor(scene, {playingRate, Layout::mono, output});

    const auto wet = render(scene, impulseIn(0, 1), output);
    CHECK(differenceDb(session->exportedResponse().signal, wet) < -95);
}

TEST_CASE("Sends, dry sound and meters follow the speakers in any order")
{
    using enum SpeakerRole;
    const Layout bus(
        Speakers{{{lfe}, {right, -30}, {centre}, {left, 30}, {rearCentre, 180}, {wideLeft, 60}}});
    const auto scene = wetScene(roomWithDecay(0.1), {"true_stereo=off"});
    CHECK(soundingChannels(render(scene, impulseIn(0, 2), bus)) == "..####");
    CHECK(soundingChannels(render(scene, impulseIn(1, 2), bus)) == ".##.#.");

    const auto stereoDry = Buses({playingRate, Layout::stereo, bus}).dry;
    REQUIRE(stereoDry.size() == 2);
    CHECK((stereoDry[0].to == 3 && stereoDry[1].to == 1));
    CHECK(Buses({playingRate, Layout::mono, bus}).dry.at(0).to == 2);
    CHECK(metersOf(bus, 1) == std::array{false, true});
    CHECK(metersOf(bus, 5) == std::array{true, false});
}

TEST_CASE("Without True stereo, each side feeds its own speakers and the centre, and never the LFE")
{
    const auto scene = wetScene(roomWithDecay(0.1), {"true_stereo=off"});
    const auto heard = [&](size_t channel, size_t numChannels, Layout output)
    { return soundingChannels(render(scene, impulseIn(channel, numChannels), output)); };

    CHECK(heard(0, 2, Layout::stereo) == "#.");
    CHECK(heard(1, 2, Layout::mono) == "#");
    CHECK(heard(1, 2, Layout::quad) == ".#.#");
    CHECK(heard(0, 1, Layout::surround51) == "###.##");
    CHECK(heard(0, 2, Layout::surround71) == "#.#.#.#.");
    CHECK(heard(1, 2, Layout::surround714) == ".##..#.#.#.#");
    CHECK(heard(2, 6, Layout::surround51) == "###.##");
    CHECK(heard(3, 6, Layout::surround51) == "......");
    CHECK(heard(4, 6, Layout::surround51) == "#.#.#.");
    CHECK(heard(0, 2, Layout::ambix3) == std::string(16, '#'));
    CHECK(heard(0, 9, Layout::ambix2) == std::string(9, '#'));
}

TEST_CASE("True stereo sends one input to both outputs")
{
    const auto scene = wetScene(roomWithDecay(0.1), {"true_stereo=on"});
    const auto response = sessionFor(scene)->exportedResponse();
    REQUIRE(response.layout == Layout::trueStereo);

    const auto& paths = response.signal.channels;
    CHECK(differenceDb({playingRate, {paths[0], paths[1]}}, render(scene, impulseIn(0, 2))) < -95);
    CHECK(differenceDb({playingRate, {paths[2], paths[3]}}, render(scene, impulseIn(1, 2))) < -95);
}

TEST_CASE("By default a tail surrounds any source, and early sound stays on the source's side")
{
    const auto output = GENERATE(Layout::stereo, Layout::surround51);
    const auto room =
        GENERATE(roomWithDecay(0.5), fixtureRoom("early-samples"), fixtureRoom("kept-room"));
    const auto side = GENERATE(size_t{0}, size_t{1});
    CAPTURE(room.room->info.name, layoutName(output), side);

    const auto centred = render(wetScene(room, {"true_stereo=off"}), impulses(0.01), output);
    CHECK(differenceDb(centred, render(wetScene(room), impulses(0.01), output)) < -95);

    // One side alone has half the power of both, and the tail shares that among all speakers. Its
    // two parts are unrelated, and so add in power only to within chance.
    const auto panned = render(wetScene(room), impulseIn(side, 2), output);
    for (const auto c : {size_t{0}, size_t{1}, panned.numChannels() - 1})
        CHECK(levelDb(channelOf(panned, c), 0.09) ==
              Approx(levelDb(channelOf(centred, c), 0.09) - 3).margin(0.5));
    CHECK(levelDb(channelOf(panned, 1 - side), 0, 0.012) <
          levelDb(channelOf(panned, side), 0, 0.012) - 15);
}

TEST_CASE("A surround source's early sound comes from its own speaker, and keeps its energy")
{
    const auto room =
        GENERATE(roomWithDecay(0.5), fixtureRoom("early-samples"), fixtureRoom("kept-room"));
    const auto direct = GENERATE("direct=off", "direct=0");
    const auto [name, source] =
        GENERATE(table<std::string, size_t>({{"5.1", 4}, {"5.1", 2}, {"5.1.2", 7}}));
    CAPTURE(room.room->info.name, direct, name, source);

    const auto bus = *parseLayout(name);
    const auto click = impulseIn(source, numChannelsOf(bus));
    const auto wet = render(wetScene(room, {direct}), click, bus);
    for (size_t c = 0; c < wet.numChannels(); ++c)
        if (c != source)
            CHECK(levelDb(channelOf(wet, c), 0, 0.02) <
                  levelDb(channelOf(wet, source), 0, 0.02) - 6);

    const auto bySide = render(wetScene(room, {direct, "true_stereo=off"}), click, bus);
    CHECK(levelDb(wet, 0, 0.3) == Approx(levelDb(bySide, 0, 0.3)).margin(0.5));
}

TEST_CASE("An Ambisonic source's early sound comes from its own direction, and W is unchanged")
{
    // From the left, Y is the same as W.
    auto click = impulseIn(0, 4);
    click.channels[1] = click.channels[0];
    const auto room = roomWithDecay(0.5);
    const auto wet = render(wetScene(room), click, Layout::ambix1);
    const auto frontal = render(wetScene(room, {"true_stereo=off"}), click, Layout::ambix1);
    CHECK(differenceDb(channelOf(wet, 0), channelOf(frontal, 0)) < -95);

    const auto early = [&](size_t c)
    { return std::span(wet.channels[c]).first(toSamples(0.02, playingRate)); };
    CHECK(innerProduct(early(0), early(1)) > 0.7 * sumOfSquares(early(0)));
    CHECK(std::abs(innerProduct(early(0), early(3))) < 0.3 * sumOfSquares(early(0)));
    CHECK(levelDb(wet, 0.09) == Approx(levelDb(frontal, 0.09)).margin(0.01));
}

TEST_CASE("The default tail cancels no note of a source whose sides differ in time")
{
    // This delay is a quarter turn at 500 Hz.
    const auto scene = wetScene(roomWithDecay(1), {"early=off"});
    const auto right = GENERATE(size_t{12}, size_t{28});
    auto delayed = silenceFor(0.01);
    delayed.channels[0][20] = delayed.channels[1][right] = 1;
    const auto apart = octaveLevelsDb(render(scene, delayed), 0.1, 1);
    const auto together = octaveLevelsDb(render(scene, impulses(0.01)), 0.1, 1);
    for (size_t octave = 2; octave < apart.size(); ++octave)
        CHECK(apart[octave] == Approx(together[octave]).margin(2));
}

TEST_CASE("A cabinet or an effect keeps its sides apart")
{
    const auto room = fixtureRoom(GENERATE("kept-filter", "modelled-filter", "kept-effect"));
    CHECK(soundingChannels(render(wetScene(room), impulseIn(0, 2))) == "#.");
}

TEST_CASE("On every named layout of speakers, each gets a like tail and the LFE none")
{
    const auto room = GENERATE(roomWithDecay(0.3), fixtureRoom("early-samples"));
    for (const auto& row : layoutTable())
    {
        const auto speakers = speakersOf(row.layout);
        if (speakers.empty())
            continue;

        CAPTURE(room.room->info.name, row.name);
        const auto source = channelWith(SpeakerRole::centre, row.layout).value_or(0);
        const auto wet = render(wetScene(room), impulseIn(source, speakers.size()), row.layout);
        for (size_t c = 0; c < speakers.size(); ++c)
            if (speakers[c].role == SpeakerRole::lfe)
                CHECK(soundingChannels(channelOf(wet, c)) == ".");
            else
                CHECK(levelDb(channelOf(wet, c), 0.09) ==
                      Approx(levelDb(channelOf(wet, 0), 0.09)).margin(2));
    }
}

TEST_CASE("The dry sound keeps its place")
{
    const auto scene = wetScene(roomWithDecay(0.1), {"mix=0"});
    const auto dryOf = [&](size_t channel, size_t numChannels, Layout output)
    { return render(scene, impulseIn(channel, numChannels), output); };

    CHECK(soundingChannels(dryOf(0, 1, Layout::stereo)) == "##");
    CHECK(soundingChannels(dryOf(0, 1, Layout::surround51)) == "..#...");
    CHECK(soundingChannels(dryOf(1, 2, Layout::surround51)) == ".#....");
    CHECK(soundingChannels(dryOf(3, 6, Layout::surround51)) == "...#..");

    // W, Y, Z and X of a source 30 degrees to the left.
    const auto encoded = dryOf(0, 2, Layout::ambix1).channels;
    CHECK(encoded[1][0] / encoded[0][0] == Approx(0.5));
    CHECK(encoded[2][0] == 0);
    CHECK(encoded[3][0] / encoded[0][0] == Approx(std::sqrt(0.75)));
}

TEST_CASE("The reverb is as loud against the dry sound on every speaker layout", "[slow]")
{
    const auto room = roomWithDecay(0.2);
    const auto wetOverDryDb = [&](size_t numInputs, Layout output)
    {
        const auto dry = whiteNoise(playingRate, numInputs, 1, 3);
        return levelDb(render(wetScene(room), dry, output), 0.2, 1) -
               levelDb(render(wetScene(room, {"mix=0"}), dry, output), 0.2, 1);
    };

    const auto stereoDb = wetOverDryDb(2, Layout::stereo);
    for (const auto& output : {Layout::stereo, Layout::quad, Layout::surround51})
        for (const size_t numInputs : {1, 2})
            CHECK(wetOverDryDb(numInputs, output) == Approx(stereoDb).margin(1));
}

TEST_CASE("A setup that cannot be played names the cause")
{
    Session session;
    CHECK_THROWS_WITH(session.player().prepare({0}), ContainsSubstring("sample rate"));
    CHECK_THROWS_WITH(session.player().prepare({48000, Layout::stereo, Layout::trueStereo}),
                      ContainsSubstring("true-stereo"));
    CHECK_THROWS_WITH(session.player().prepare({48000, Layout::surround51, Layout::quad}),
                      ContainsSubstring("5.1"));

    const auto dry = tone(100, 0.01);
    CHECK(play(session, dry).channels == dry.channels);
}
