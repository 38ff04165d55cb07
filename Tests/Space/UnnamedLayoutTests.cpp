#include "Dsp/Maths.h"
#include "Space/ArrayCovariance.h"
#include "Space/Harmonics.h"
#include "Space/SpaceFixtures.h"
#include "Space/Spatialise.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
Room roomHeardIn(const Layout& layout, const Room& room)
{
    return roomOf(spatialise(modelledOf(room), {layout}));
}

Signal drawFor(const Layout& layout, const Room& room,
               const Controls& controls = Controls::asMeasured())
{
    return makeResponse(room, controls, {layout}).signal;
}

Room roomWithSourceAt(const Vector3& offset)
{
    return designRoom({.size = {10, 10, 8},
                       .t60Seconds = 0.3,
                       .source = {{5 + offset.x, 5 + offset.y, 4 + offset.z}},
                       .listener = {{5, 5, 4}}});
}

Layout inOrder(const Layout& layout, std::initializer_list<size_t> channels)
{
    std::vector<Speaker> speakers;
    for (const auto channel : channels)
        speakers.push_back(speakersOf(layout)[channel]);
    return Layout(Speakers{{speakers}});
}

double directDbIn(const Signal& signal, size_t channel)
{
    return energyDbOf(partOf(signal, channel, -1, 0.001));
}
} // namespace

TEST_CASE("Layouts are equal if they describe the same channels in the same order")
{
    CHECK(inOrder(Layout::surround51, {0, 1, 2, 3, 4, 5}) == Layout::surround51);
    CHECK(layoutName(Layout(Ambisonics(2))) == "ambix2");
    CHECK(Layout(Ambisonics(2, AmbisonicNorm::n3d)) != Layout::ambix2);

    const auto film = inOrder(Layout::surround51, {0, 2, 1, 4, 5, 3});
    CHECK(film != Layout::surround51);
    CHECK(numChannelsOf(film) == 6);
    CHECK(layoutName(film) == "5.1-film");

    const auto swapped = inOrder(Layout::surround51, {1, 0, 2, 3, 4, 5});
    CHECK(describeLayout(swapped) == "R, L, C, LFE, Ls, Rs");
    CHECK(parseLayout(layoutName(swapped)) == swapped);
    CHECK(layoutName(Layout(Speakers{{{SpeakerRole::other, 10}}})) == "discrete");

    CHECK_THROWS_AS(Ambisonics(8), Error);
    CHECK_THROWS_AS(Ambisonics(2, AmbisonicNorm::fuma), Error);
    const std::vector<Sensor> tooMany(65);
    CHECK_THROWS_AS(Sensors{{tooMany}}, Error);
}

TEST_CASE("Any set of speakers hears the direct sound from its own directions")
{
    using enum SpeakerRole;
    const Layout dome(
        Speakers{{{other, -120}, {lfe}, {other, 0, 90}, {wideLeft, 60}, {rearCentre, 180}}});
    for (const size_t channel : {0, 2, 3, 4})
    {
        const auto [role, azimuth, elevation] = speakersOf(dome)[channel];
        const auto signal = drawFor(dome, roomWithSourceAt(directionAt(azimuth, elevation) * 2));
        REQUIRE(signal.numChannels() == 5);
        CHECK(energyDbOf(signal.channels[1]) < -1000);
        for (const size_t another : {0, 2, 3, 4})
            CHECK((another == channel ||
                   directDbIn(signal, another) < directDbIn(signal, channel) - 20));
    }
}

TEST_CASE("A room keeps its channels in another order, and Width and Pan follow the speakers")
{
    const auto order = {size_t{0}, size_t{2}, size_t{1}, size_t{5}, size_t{4}, size_t{3}};
    const auto reordered = inOrder(Layout::surround51, order);
    const auto room = roomHeardIn(Layout::surround51, roomWithSourceAt({2, 1, 0}));
    const auto moved = roomHeardIn(reordered, room);
    for (size_t c = 0; c < 5; ++c)
        CHECK(moved.model().channels[c].reflections.front().gainsDb ==
              room.model().channels[std::data(order)[c]].reflections.front().gainsDb);

    const auto narrow = drawFor(reordered, room, controlsWith({"width=0"}));
    CHECK(correlationOf(narrow.channels[0], narrow.channels[2]) == Approx(1));
    CHECK(correlationOf(narrow.channels[3], narrow.channels[4]) == Approx(1));
    CHECK(std::abs(correlationOf(partOf(narrow, 0, 0.1), partOf(narrow, 1, 0.1))) < 0.2);
    CHECK(energyDbOf(narrow.channels[5]) < -1000);

    const auto panned = drawFor(reordered, roomWithSourceAt({2, 0, 0}), controlsWith({"pan=1"}));
    CHECK(directDbIn(panned, 2) > directDbIn(panned, 0) + 12);
    CHECK(directDbIn(panned, 2) > directDbIn(panned, 1) + 12);
}

TEST_CASE("A speaker that was not measured takes an independent tail from its own side")
{
    using enum SpeakerRole;
    auto measurement = madeUpMeasurement(Layout::stereo, 0.3);
    for (auto& sample : measurement.response.signal.channels[1])
        sample *= 0.1f;

    const Layout wide(Speakers{{{wideRight, -60}, {right, -30}, {left, 30}, {wideLeft, 60}}});
    const auto signal = drawFor(wide, importedModel(measurement, Keep::early));
    const auto tail = [&](size_t channel) { return partOf(signal, channel, 0.1); };
    CHECK(energyDbOf(tail(3)) - energyDbOf(tail(0)) == Approx(20).margin(1.5));
    CHECK(energyDbOf(tail(2)) - energyDbOf(tail(1)) == Approx(20).margin(1.5));
    CHECK(std::abs(correlationOf(tail(2), tail(3))) < 0.15);
}

TEST_CASE("N3D is SN3D with a gain for each degree, whether it is drawn or rearranged")
{
    const Layout n3d(Ambisonics(2, AmbisonicNorm::n3d));
    const auto room = roomWithSourceAt({2, 1, 1});
    const auto sn3dRoom = roomHeardIn(Layout::ambix2, room);
    const auto sn3d = drawFor(Layout::ambix2, room);
    const auto back = drawFor(Layout::ambix2, roomHeardIn(n3d, room));
    for (const auto& signal : {drawFor(n3d, room), drawFor(n3d, sn3dRoom)})
        for (size_t c = 0; c < 9; ++c)
        {
            const auto gainDb = powerToDb(c == 0 ? 1 : c < 4 ? 3 : 5);
            CHECK(directDbIn(signal, c) - directDbIn(sn3d, c) == Approx(gainDb).margin(0.3));
            CHECK(energyDbOf(partOf(signal, c, 0.1)) - energyDbOf(partOf(sn3d, c, 0.1)) ==
                  Approx(gainDb).margin(0.5));
            CHECK(directDbIn(back, c) == Approx(directDbIn(sn3d, c)).margin(0.3));
        }
}

TEST_CASE("The harmonics up to the seventh order obey the addition theorem")
{
    const Layout seventh(Ambisonics(7));
    const auto first = directionAt(25, 40), second = directionAt(-100, -10);
    const auto a = encodingGains(seventh, first), b = encodingGains(seventh, second);
    REQUIRE(a.size() == 64);

    const auto cosine = dot(first, second);
    double previous = 1, legendre = cosine;
    for (size_t degree = 1; degree <= 7; ++degree)
    {
        double sum = 0;
        for (auto acn = square(degree); acn < square(degree + 1); ++acn)
            sum += a[acn] * b[acn];
        CHECK(sum == Approx(legendre).margin(1e-12));

        const auto n = static_cast<double>(degree);
        previous =
            std::exchange(legendre, ((2 * n + 1) * cosine * legendre - n * previous) / (n + 1));
        CHECK(std::atan2(a[square(degree)], a[square(degree + 1) - 1]) ==
              Approx(n * 25 * pi / 180));
    }
}

TEST_CASE("Sensors have their true delays, and the coherence of a diffuse field")
{
    const Layout array(Sensors{{{{0, 0, 0}}, {{0.343, 0, 0}}, {{0, 0.1, 0}}, {{-0.1, 0.05, 0.2}}}});
    const auto sensors = sensorsOf(array);
    const auto room = roomWithSourceAt({3, 0, 0});
    const auto received = roomHeardIn(array, room);
    REQUIRE(received.model().channels.size() == 4);

    for (size_t i = 0; i < 4; ++i)
    {
        CHECK(received.model().channels[i].reflections.front().seconds ==
              Approx((0.343 - sensors[i].position.x) / speedOfSound).margin(1e-9));
        for (size_t j = 0; j < i; ++j)
            for (size_t band = 1; band < received.model().coherence.size(); ++band)
            {
                CAPTURE(i, j, band);
                const auto radians = twoPi * bandCentreHz(band) / speedOfSound *
                                     lengthOf(sensors[i].position - sensors[j].position);
                const std::complex<double> coherence =
                    received.model().coherence[band].back().pairs[pairIndex(i, j)];
                CHECK(std::abs(coherence - std::sin(radians) / radians) < 0.05);
            }
    }

    const auto signal = drawFor(array, room);
    const auto peakIn = [&](size_t c)
    { return std::ranges::max_element(signal.channels[c]) - signal.channels[c].begin(); };
    CHECK(peakIn(0) - peakIn(1) == 48);
    const auto correlationIn = [&](FilterBand band)
    { return bandCorrelationOf(partOf(signal, 0, 0.08), partOf(signal, 2, 0.08), band); };
    CHECK(correlationIn({100, 300}) > 0.85);
    CHECK(std::abs(correlationIn({4000, 8000})) < 0.15);

    const auto picked = roomHeardIn(Layout(Sensors{{sensors[3], sensors[0]}}), received);
    REQUIRE(picked.model().channels.size() == 2);
    CHECK(picked.model().channels[0].reflections.front().seconds ==
          received.model().channels[3].reflections.front().seconds);
    CHECK(picked.model().coherence[10][0].pairs[0] ==
          std::conj(received.model().coherence[10][0].pairs[pairIndex(3, 0)]));
}

TEST_CASE(
    "Two sensors have the coherence of the same microphone pair, whichever way they are listed")
{
    const auto field = designRoom({}).model().field;
    REQUIRE_FALSE(field.octaves.empty());
    const ArrayCovariance ortf(SensorArray({Layout::stereo, MicrophonePair{0.17, 110, 0.5}, 30}),
                               field);

    // The same microphones, one behind the other in an array that is turned by 90 degrees more.
    const Layout inLine(Sensors{{{{0.085, 0, 0}, 0.5, -35}, {{-0.085, 0, 0}, 0.5, -145}}});
    const ArrayCovariance turnedPair(SensorArray({inLine, {}, 120}), field);
    for (size_t band = 0; bandCentreHz(band) < 16000; ++band)
        CHECK(std::abs(turnedPair.coherence(band)[0].pairs[0] - ortf.coherence(band)[0].pairs[0]) <
              0.03);
}
} // namespace tailfit::test
