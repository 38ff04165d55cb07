#include "Dsp/Maths.h"
#include "Space/SpaceFixtures.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
Signal drawnIn(Layout layout, const Room& room)
{
    return makeResponse(room, Controls::asMeasured(), {layout}).signal;
}

std::vector<float> foldedDown(const Signal& stereo)
{
    auto sum = stereo.channels[0];
    for (size_t n = 0; n < sum.size(); ++n)
        sum[n] = (sum[n] + stereo.channels[1][n]) * std::sqrt(0.5f);
    return sum;
}

size_t loudestDirectChannel(const Signal& signal)
{
    std::vector<double> levels(signal.numChannels());
    for (size_t c = 0; c < levels.size(); ++c)
        levels[c] = energyDbOf(partOf(signal, c, -1, 0.001));
    return static_cast<size_t>(std::max_element(levels.begin(), levels.end()) - levels.begin());
}
} // namespace

TEST_CASE("Every layout comes from every room, with its decay and a silent LFE", "[slow]")
{
    const auto from = GENERATE(Layout::mono, Layout::stereo, Layout::trueStereo, Layout::fuma,
                               Layout::surround51);
    auto room = importedModel(madeUpMeasurement(from, 0.4), Keep::early);

    // A fitted sound field lets each direction decay at its own rate.
    std::get<Modelled>(room.sound).model.field = {};
    for (const auto& to : {Layout::mono, Layout::stereo, Layout::trueStereo, Layout::quad,
                           Layout::surround51, Layout::surround71, Layout::surround714,
                           Layout::ambix1, Layout::ambix2, Layout::ambix3, Layout::fuma})
    {
        CAPTURE(layoutName(from), layoutName(to));
        const auto signal = drawnIn(to, room);
        REQUIRE(signal.numChannels() == numChannelsOf(to));

        const auto hasLfe =
            to == Layout::surround51 || to == Layout::surround71 || to == Layout::surround714;
        for (size_t c = 0; c < signal.numChannels(); ++c)
        {
            CAPTURE(c);
            if (hasLfe && c == 3)
                CHECK(energyDbOf(signal.channels[c]) < -1000);
            else
                CHECK(energyDbOf(partOf(signal, c, 0.1, 0.2)) -
                          energyDbOf(partOf(signal, c, 0.2, 0.3)) ==
                      Approx(15).margin(1));
        }
    }
}

TEST_CASE("A direct sound reaches the speaker that it comes from")
{
    struct Arrival
    {
        Layout layout;
        Vector3 fromListener;
        size_t channel;
    };

    for (const auto& [layout, offset, channel] :
         std::initializer_list<Arrival>{{Layout::stereo, {1, 2, 0}, 0},
                                        {Layout::stereo, {1, -2, 0}, 1},
                                        {Layout::quad, {-2, 2, 0}, 2},
                                        {Layout::quad, {2, -2, 0}, 1},
                                        {Layout::surround51, {2, 0, 0}, 2},
                                        {Layout::surround51, {-1, -2, 0}, 5},
                                        {Layout::surround71, {-2, 1, 0}, 4},
                                        {Layout::surround71, {0, 2, 0}, 6},
                                        {Layout::surround714, {1, -1, 2}, 9},
                                        {Layout::surround714, {-1, 1, 2}, 10}})
    {
        CAPTURE(layoutName(layout), channel);
        const auto room = designRoom({.size = {8, 8, 6},
                                      .t60Seconds = 0.15,
                                      .source = {{4 + offset.x, 4 + offset.y, 2 + offset.z}},
                                      .listener = {{4, 4, 2}}});
        CHECK(loudestDirectChannel(drawnIn(layout, room)) == channel);
    }
}

TEST_CASE("Ambisonics is in ACN order with SN3D scaling")
{
    // From 30 degrees to the left and 20 up.
    const auto azimuth = pi / 6, elevation = pi / 9, flat = std::cos(elevation),
               z = std::sin(elevation);
    const auto room = designRoom({.size = {12, 12, 8},
                                  .t60Seconds = 0.2,
                                  .source = {{6 + 2 * flat * std::cos(azimuth),
                                              6 + 2 * flat * std::sin(azimuth), 4 + 2 * z}},
                                  .listener = {{6, 6, 4}}});

    // Legendre functions by degree and order, with Schmidt's scaling.
    const std::array<std::array<double, 4>, 4> legendre{
        {{1},
         {z, flat},
         {1.5 * z * z - 0.5, 1.7321 * z * flat, 0.8660 * flat * flat},
         {2.5 * z * z * z - 1.5 * z, 0.6124 * flat * (5 * z * z - 1), 1.9365 * z * flat * flat,
          0.7906 * flat * flat * flat}}};
    const auto peakIn = [](const Signal& signal, size_t channel)
    { return partOf(signal, channel, 0)[0]; };
    const auto signal = drawnIn(Layout::ambix3, room);
    for (int degree = 0; degree <= 3; ++degree)
        for (auto order = -degree; order <= degree; ++order)
            CHECK(peakIn(signal, degree * (degree + 1) + order) / peakIn(signal, 0) ==
                  Approx(legendre[degree][std::abs(order)] *
                         (order < 0 ? std::sin(-order * azimuth) : std::cos(order * azimuth)))
                      .margin(0.01));

    const auto fuma = drawnIn(Layout::fuma, room);
    CHECK(peakIn(fuma, 0) == Approx(peakIn(signal, 0) * std::sqrt(0.5)).epsilon(0.01));
    CHECK(peakIn(fuma, 1) == Approx(peakIn(signal, 3)).epsilon(0.01));
}

TEST_CASE("A diffuse field gives equal power in the channels of each Ambisonic order", "[slow]")
{
    const auto signal = drawnIn(Layout::ambix3, roomWithT60(1));
    const auto omniDb = energyDbOf(partOf(signal, 0, 0.05));
    for (size_t acn = 1; acn < 16; ++acn)
    {
        const auto degree = std::floor(std::sqrt(static_cast<double>(acn)));
        CHECK(energyDbOf(partOf(signal, acn, 0.05)) - omniDb ==
              Approx(-powerToDb(2 * degree + 1)).margin(0.2));
        CHECK(std::abs(correlationOf(partOf(signal, acn, 0.05), partOf(signal, acn - 1, 0.05))) <
              0.05);
    }
}

TEST_CASE("A mono room is wide in stereo, and folds down without colouring")
{
    const auto early = GENERATE(Keep::early, Keep::nothing);
    const auto room = importedModel(madeUpMeasurement(Layout::mono, 1), early);
    const auto mono = drawnIn(Layout::mono, room), stereo = drawnIn(Layout::stereo, room);
    CHECK(std::abs(correlationOf(partOf(stereo, 0, 0.005), partOf(stereo, 1, 0.005))) < 0.15);
    CHECK(energyDbOf(stereo.channels[0]) == Approx(energyDbOf(stereo.channels[1])).margin(0.3));

    const auto folded = foldedDown(stereo);
    for (const auto band : middleThirds())
    {
        CAPTURE(early, band.nominalHz());
        CHECK(std::abs(bandEnergyDbOf(folded, band) - bandEnergyDbOf(mono.channels[0], band)) < 1);
    }
    if (early == Keep::early)
        CHECK(correlationOf(std::span(folded).first(3000), partOf(mono, 0, -1).first(3000)) > 0.99);
}

TEST_CASE("A stereo room with a dead or doubled channel plays as a mono one")
{
    auto measurement = madeUpMeasurement(Layout::stereo, 0.5);
    auto& channels = measurement.response.signal.channels;
    const auto leftGain = GENERATE(0.0f, 1.0f, -0.5f);
    for (size_t n = 0; n < channels[0].size(); ++n)
        channels[0][n] = leftGain * channels[1][n];
    const auto room = importedModel(measurement, Keep::early);

    const auto played = makeResponse(room, Controls(), {.levelled = true}).signal;
    CHECK(energyDbOf(played.channels[0]) == Approx(energyDbOf(played.channels[1])).margin(0.3));
    CHECK(std::abs(correlationOf(played.channels[0], played.channels[1])) < 0.15);

    const auto bare = makeResponse(room).signal;
    CHECK(dbToGain(energyDbOf(bare.channels[0]) - energyDbOf(bare.channels[1])) ==
          Approx(std::abs(leftGain)).margin(0.01));
}

TEST_CASE("Measured channels keep their coherence in a larger layout")
{
    const auto from = GENERATE(Layout::stereo, Layout::quad);
    const auto room = importedModel(madeUpMeasurement(from, 0.6, 0.6), Keep::nothing);
    const auto signal = drawnIn(Layout::surround71, room);
    const auto between = [&](size_t a, size_t b)
    { return correlationOf(partOf(signal, a, 0.08), partOf(signal, b, 0.08)); };
    CHECK(between(0, 1) == Approx(0.6).margin(0.05));
    CHECK(between(4, 5) == Approx(0.6).margin(0.05));
    CHECK(between(0, 4) == Approx(from == Layout::quad ? 0.6 : 0).margin(0.05));
    CHECK(between(0, 6) == Approx(0).margin(0.05));
}
} // namespace tailfit::test
