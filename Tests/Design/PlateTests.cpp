#include "Design/Chamber.h"
#include "Design/Plate.h"
#include "Model/DecayCurve.h"
#include "Space/SpaceFixtures.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
/** As the plugin plays it, without the direct sound. */
Signal playedWithSeed(const Room& room, int seed = 1)
{
    return makeResponse(room, Controls().set(Control::seed, static_cast<float>(seed))).signal;
}

/** Returns when the power in a band would have to start, as a step, to give the energy that the
    draws have by 60 ms. Their decay is undone first. */
double bandArrivalSeconds(const Room& room, std::span<const Signal> draws, double hz)
{
    constexpr double windowSeconds = 0.06, rate = 48000;
    const auto band = FilterBand::octave(hz);
    const auto loss = sixtyDecibels / decaySecondsAt(room.model(), hz);
    double early = 0, steady = 0;
    for (const auto& drawn : draws)
        for (const auto& channel : drawn.channels)
        {
            const auto count = toSamples(0.3, rate);
            const auto samples = filterBand(std::span(channel).first(count), rate, band);
            for (size_t n = 0; n < count; ++n)
            {
                const auto seconds =
                    static_cast<double>(n) / rate - leadSeconds - band.delaySeconds();
                if (seconds < 4 * windowSeconds)
                    (seconds < windowSeconds ? early : steady) +=
                        square<double>(samples[n]) * std::exp(loss * seconds);
            }
        }
    return windowSeconds * (1 - 3 * early / steady);
}

/** The mean power between two times, over that from 100 to 150 ms with the decay undone. */
double levelOverTailDb(const Signal& drawn, double t60Seconds, double from, double to)
{
    const auto levelDb = [&](double start, double end)
    {
        return powerToDb((dbToPower(energyDbOf(partOf(drawn, 0, start, end))) +
                          dbToPower(energyDbOf(partOf(drawn, 1, start, end)))) /
                         (end - start)) +
               30 * (start + end) / t60Seconds;
    };
    return levelDb(from, to) - levelDb(0.1, 0.15);
}

Signal playedAtSize(const Room& room, float size, int seed = 1)
{
    return makeResponse(
               room,
               Controls().set(Control::size, size).set(Control::seed, static_cast<float>(seed)))
        .signal;
}

/** Gaussian noise has 31.7 % of its samples beyond one standard deviation, which gives 1. */
double echoDensityOf(std::span<const float> samples)
{
    const auto count = static_cast<double>(samples.size());
    const auto deviation = std::sqrt(dbToPower(energyDbOf(samples)) / count);
    const auto beyond =
        std::ranges::count_if(samples, [&](float sample) { return std::abs(sample) > deviation; });
    return static_cast<double>(beyond) / count / 0.3173;
}
} // namespace

TEST_CASE("A plate's highs arrive first, at the group velocity of bending waves")
{
    const auto thickness = GENERATE(0.0005, 0.00025);
    const auto plate = designPlate({{2, 1, thickness}, "steel", 1.2});
    std::vector<Signal> draws;
    for (int seed = 1; seed <= 10; ++seed)
        draws.push_back(playedWithSeed(plate, seed));

    // The textbook's phase velocity is the root of 1.8 h f times that of longitudinal waves.
    const auto flightSeconds = [&](double hz)
    { return 0.4 * std::sqrt(5.0) / (2 * std::sqrt(1.8 * 5300 * thickness * hz)); };
    for (const auto hz : {250.0, 500.0, 1000.0, 4000.0})
    {
        CAPTURE(thickness, hz);
        CHECK(bandArrivalSeconds(plate, draws, hz) ==
              Approx(flightSeconds(hz) - flightSeconds(24000)).epsilon(0.2).margin(0.0015));
    }
}

TEST_CASE("The pad sets a plate's decay at 500 Hz, and hardly reaches the highs")
{
    const auto free = designPlate({});
    for (const auto t60 : {1.0, 2.0, 4.0})
    {
        CAPTURE(t60);
        const auto plate = designPlate({.t60Seconds = t60});
        CHECK(octaveT30s(playedWithSeed(plate))[1] == Approx(t60).epsilon(0.03));
        CHECK(decaySecondsAt(plate.model(), 125) < 0.85 * decaySecondsAt(free.model(), 125));
        CHECK(decaySecondsAt(plate.model(), 125) > t60);
        if (t60 >= 2)
            CHECK(decaySecondsAt(plate.model(), 10000) ==
                  Approx(decaySecondsAt(free.model(), 10000)).epsilon(0.05));
    }
}

TEST_CASE("A free plate loses its energy to heat and to the air")
{
    const auto lossAt = [](double thickness, const char* metal, double hz) {
        return sixtyDecibels / decaySecondsAt(designPlate({{2, 1, thickness}, metal}).model(), hz);
    };

    // The thermoelastic loss levels off at a value that goes as one over the thickness squared.
    // Steel's constants give 2.1 per second at 0.5 mm.
    CHECK(lossAt(0.0005, "steel", 500) - lossAt(0.001, "steel", 500) ==
          Approx(2.1 * (1 - 0.25)).epsilon(0.15));
    CHECK(lossAt(0.0005, "aluminium", 1000) > 5 * lossAt(0.0005, "steel", 1000));

    // Steel of 2 mm radiates fully above 6 kHz: twice the air's impedance over its mass per area.
    CHECK(lossAt(0.002, "steel", 3000) < 6);
    CHECK(lossAt(0.002, "steel", 10000) == Approx(2 * 412 / 15.7).epsilon(0.25));
}

TEST_CASE("Plates and chambers are dense from the first millisecond, and a room is not")
{
    const RoomDesign design{.size = {7, 5, 3.4}, .t60Seconds = 1};
    for (const auto& room : {designPlate({.t60Seconds = 1}), designChamber(design)})
    {
        CAPTURE(room.info.name);
        const auto drawn = playedWithSeed(room);
        CHECK(echoDensityOf(partOf(drawn, 0, 0.001, 0.006)) > 0.85);
        const auto risen = room.model().early.riseEndSeconds;
        CHECK(energyDbOf(partOf(drawn, 0, risen + 0.001, risen + 0.003)) >
              energyDbOf(partOf(drawn, 0, risen + 0.02, risen + 0.04)) - 10 - 4);
        CHECK(std::abs(correlationOf(partOf(drawn, 0, 0), partOf(drawn, 1, 0))) < 0.05);
    }
    CHECK(echoDensityOf(partOf(playedWithSeed(designRoom(design)), 0, 0.001, 0.006)) < 0.3);
    CHECK(worstError(octaveT30s(playedWithSeed(designChamber(design))), 1) < 0.03);
}

TEST_CASE("Size scales a chamber's build-up")
{
    // Its mean free path takes 9.2 ms.
    const auto chamber = designChamber({.size = {7, 5, 3.4}, .t60Seconds = 1});
    CHECK(levelOverTailDb(playedAtSize(chamber, 0.25f), 1, 0.001, 0.006) > -2);
    CHECK(levelOverTailDb(playedAtSize(chamber, 1), 1, 0.001, 0.006) < -5);
    CHECK(levelOverTailDb(playedAtSize(chamber, 1), 1, 0.012, 0.02) > -2);
    CHECK(levelOverTailDb(playedAtSize(chamber, 4), 1, 0.012, 0.02) < -5);
}

TEST_CASE("Size scales a plate's dispersion")
{
    const auto plate = designPlate({.t60Seconds = 1.2});
    const auto arrivalAt = [&](float size)
    {
        std::vector<Signal> draws;
        for (int seed = 1; seed <= 10; ++seed)
            draws.push_back(playedAtSize(plate, size, seed));
        return bandArrivalSeconds(plate, draws, 250);
    };
    const auto usual = arrivalAt(1);
    CHECK(arrivalAt(0.5f) == Approx(usual / 2).margin(0.002));
    CHECK(arrivalAt(2) == Approx(2 * usual).margin(0.003));
}

TEST_CASE("A large plate or chamber starts later and coarser, with the same decay and spectrum")
{
    for (const auto& room : {designPlate({.t60Seconds = 0.8}),
                             designChamber({.size = {7, 5, 3.4}, .t60Seconds = 0.8})})
    {
        CAPTURE(room.info.name);
        const auto usual = playedAtSize(room, 1), large = playedAtSize(room, 4);
        CHECK(levelOverTailDb(large, 0.8, 0, 0.008) < -30);
        CHECK(echoDensityOf(partOf(large, 0, 0.03, 0.05)) < 0.8);
        CHECK(echoDensityOf(partOf(large, 0, 0.1, 0.12)) > 0.9);
        CHECK(correlationOf(partOf(playedAtSize(room, 1.001f), 0, 0, 0.3),
                            partOf(usual, 0, 0, 0.3)) > 0.99);

        const auto t30s = octaveT30s(large), usualT30s = octaveT30s(usual);
        for (size_t octave = 0; octave < t30s.size(); ++octave)
        {
            const auto band = FilterBand::octave(octaveCentreHz(octave + 3));
            CHECK(t30s[octave] == Approx(usualT30s[octave]).epsilon(0.05));
            CHECK(bandEnergyDbOf(large.channels[0], band) ==
                  Approx(bandEnergyDbOf(usual.channels[0], band)).margin(0.5));
        }
    }
}

TEST_CASE("An impossible plate is refused with the reason")
{
    CHECK_THROWS_WITH(designPlate({{2, 1, 0.5}}), ContainsSubstring("thickness"));
    CHECK_THROWS_WITH(designPlate({{0, 1, 0.0005}}), ContainsSubstring("length"));
    CHECK_THROWS_WITH(designPlate({.metal = "tin"}), ContainsSubstring("steel, aluminium"));
    for (const auto t60 : {0.3, 20.0})
        CHECK_THROWS_WITH(designPlate({.t60Seconds = t60}), ContainsSubstring("must be from 0.7"));
}
} // namespace tailfit::test
