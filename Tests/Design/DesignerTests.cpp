#include "Api/SpaceOptions.h"
#include "Design/Materials.h"
#include "Dsp/Maths.h"
#include "Space/SpaceFixtures.h"
#include "Support/Catch.h"

namespace tailfit::test
{
TEST_CASE("A designed room has its target T60 within 5% in every octave", "[slow]")
{
    const auto t60 = GENERATE(0.25, 0.5, 1.0, 2.0, 8.0);
    const auto room = roomWithT60(t60);
    for (int seed = 1; seed <= (t60 < 1 ? 8 : 1); ++seed)
    {
        CAPTURE(t60, seed);
        const auto controls = Controls::asMeasured().set(Control::seed, static_cast<float>(seed));
        CHECK(worstError(octaveT30s(makeResponse(room, controls).signal), t60) < 0.05);
        const auto stereo = makeResponse(room, controls, {Layout::stereo}).signal;
        CHECK(worstError(octaveT30s(stereo, 1), t60) < 0.05);
    }
}

TEST_CASE("Materials decay as Eyring's formula says")
{
    RoomDesign design{.airAbsorbs = false};
    parseMaterials("thin-carpet,plasterboard,wood", design);
    const auto measured = octaveT30s(makeResponse(designRoom(design)).signal);

    // 66 square metres each of floor and ceiling, and 99.6 of walls.
    const std::array<std::array<double, 3>, 5> absorption{{{0.04, 0.10, 0.12},
                                                           {0.08, 0.06, 0.10},
                                                           {0.20, 0.04, 0.09},
                                                           {0.35, 0.04, 0.08},
                                                           {0.40, 0.05, 0.07}}};
    for (size_t octave = 0; octave < measured.size(); ++octave)
    {
        const auto [floor, ceiling, walls] = absorption[octave];
        const auto mean = (66 * (floor + ceiling) + 99.6 * walls) / 231.6;
        const auto eyring = 0.161 * 198 / (-231.6 * std::log(1 - mean));
        CHECK(eyringSecondsAt(design, octaveCentreHz(octave + 3)) == Approx(eyring).epsilon(0.002));
        CHECK(measured[octave] == Approx(eyring).epsilon(0.05));
    }
}

TEST_CASE("Air shortens the highs of a large room")
{
    // ISO 9613-2, table 2: decibels a kilometre at 20 C and 70%.
    CHECK(1000 * airDbPerMetre(1000, 20, 70) == Approx(5.0).epsilon(0.02));
    CHECK(1000 * airDbPerMetre(3981, 20, 70) == Approx(22.9).epsilon(0.02));

    RoomDesign humid{.size = {40, 20, 15}};
    parseMaterials("stone", humid);
    auto vacuum = humid;
    vacuum.airAbsorbs = false;
    const auto airDbPerSecond =
        60 / eyringSecondsAt(humid, 4000) - 60 / eyringSecondsAt(vacuum, 4000);
    CHECK(airDbPerSecond == Approx(speedOfSound * airDbPerMetre(4000, 20, 50)));
}

TEST_CASE("Mixing time and reverberant level follow Leglaive's formulas")
{
    const auto t60 = GENERATE(0.4, 1.8);
    const auto room = roomWithT60(t60);
    CHECK(room.model().early.mixingSeconds == Approx(0.002 * std::sqrt(198)));

    // The direct sound has a gain of 1 / (4 pi r) in the paper.
    const auto absorption = 1 - std::exp(-0.161 * 198 / (231.6 * t60));
    const auto variance = (1 - absorption) / (pi * absorption * 231.6);
    const auto signal = makeResponse(room).signal;
    const auto band = FilterBand{500, 4000};
    const auto ratioDb = bandEnergyDbOf(partOf(signal, 0, 0.002), band) -
                         bandEnergyDbOf(partOf(signal, 0, -1, 0.002), band);
    CHECK(ratioDb == Approx(powerToDb(variance * square(4 * pi * 4.3))).margin(1));
}

TEST_CASE("First reflections come from the geometry")
{
    RoomDesign design{.size = {30, 20, 12},
                      .source = {{16, 10, 1.5}},
                      .listener = {{12, 10, 1.5}},
                      .airAbsorbs = false};
    parseMaterials("marble", design);
    const auto room = designRoom(design);
    const auto signal = makeResponse(room).signal;

    // The floor reflection travels 5 m, and the direct sound 4 m.
    const auto floorSeconds = 1 / speedOfSound;
    const auto directDb = energyDbOf(partOf(signal, 0, -0.001, 0.001));
    CHECK(directDb == Approx(gainToDb(1.0 / 4)).margin(0.7));
    CHECK(energyDbOf(partOf(signal, 0, floorSeconds - 0.0002, floorSeconds + 0.0002)) - directDb ==
          Approx(gainToDb(4.0 / 5)).margin(0.5));
    CHECK(energyDbOf(partOf(signal, 0, 0.005, 0.02)) < directDb - 30);
    CHECK(room.model().field.arrivals[1].z == Approx(-0.6));
}

TEST_CASE("An impossible design names its cause")
{
    const auto check = [](const RoomDesign& design, const char* cause)
    { CHECK_THROWS_WITH(designRoom(design), ContainsSubstring(cause)); };
    check({.size = {10, 0, 3}}, "width");
    check({.size = {10, 5, std::nan("")}}, "height");
    check({.listener = {{11, 2, 1}}}, "listener is outside the room: x = 11");
    check({.source = {{1, 2, -1}}}, "source is outside");
    check({.source = {{1, 2, 1}}, .listener = {{1, 2, 1}}}, "apart");
    check({.materials = {"wood", "wood", "cheese", "wood", "wood", "wood"}},
          "unknown material \"cheese\"");
    check({.t60Seconds = 0}, "T60");
    check({.size = {100, 100, 50}, .t60Seconds = 0.1}, "no walls give");
    check({.humidityPercent = 0}, "humidity");
}

TEST_CASE("Rooms at the ends of every range draw finite sound", "[slow]")
{
    const auto design = GENERATE(
        RoomDesign{.size = {1, 1, 1}}, RoomDesign{.size = {500, 1, 1}, .diffusion = 0},
        RoomDesign{.size = {500, 500, 500}, .t60Seconds = 3},
        RoomDesign{.sourcePattern = 1, .sourceTurnDegrees = 90, .obstruction = 0.9},
        RoomDesign{.materials = {"foam", "foam", "foam", "foam", "foam", "foam"}, .diffusion = 0});
    const auto signal =
        makeResponse(designRoom(design), Controls(), {.layout = Layout::stereo, .levelled = true})
            .signal;
    for (const auto& channel : signal.channels)
        CHECK(energyDbOf(channel) == Approx(0).margin(20));
}

TEST_CASE("Sizes, materials and microphones are read as people type them")
{
    CHECK(materialTable().size() >= 15);
    for (const auto* text :
         {"10x6.6x3", "10 X 6,6 X 3 m", "10,6.6,3", "10 \xc3\x97 6.6 \xc3\x97 3"})
        CHECK(parseMetres(text) == Vector3{10, 6.6, 3});
    for (const auto* text : {"", "10x6", "10x6x3x2", "axbxc"})
        CHECK_THROWS_WITH(parseMetres(text), ContainsSubstring("three lengths"));

    RoomDesign design;
    parseMaterials("Brick, floor=carpet", design);
    CHECK(design.materials ==
          std::array<std::string, 6>{"carpet", "brick", "brick", "brick", "brick", "brick"});
    CHECK_THROWS_WITH(parseMaterials("roof=wood", design), ContainsSubstring("unknown surface"));
    CHECK_THROWS_WITH(parseMaterials("wood,glass", design), ContainsSubstring("give one material"));
    CHECK(design.materials[0] == "carpet");

    Controls controls;
    parseMics(GENERATE("spaced:0.45", "spaced:0,45", "pair:0.45,0,0"), controls);
    CHECK(controls[Control::micSpacing] == 0.45f);
    CHECK(controls[Control::micPattern] == 0);
    CHECK_THROWS_WITH(parseMics("decca", controls), ContainsSubstring("unknown microphones"));
    CHECK_THROWS_WITH(parseMics("spaced:-1", controls), ContainsSubstring("mic_spacing"));
    CHECK(controls[Control::micSpacing] == 0.45f);
}
} // namespace tailfit::test
