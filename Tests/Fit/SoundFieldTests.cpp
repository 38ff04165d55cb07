#include "Design/ImageSources.h"
#include "Dsp/Maths.h"
#include "Files/Audio/ReadMeasurement.h"
#include "Files/Preset/SoundFieldJson.h"
#include "Model/DecayCurve.h"
#include "Space/Directions.h"
#include "Space/SpaceFixtures.h"
#include "Space/Spatialise.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

namespace tailfit::test
{
namespace
{
Room fittedWithField(const Measurement& measurement)
{
    return importedModel(measurement, Keep::nothing);
}

/** A figure of eight, drawn from the room's field. */
Signal drawnEight(const Room& room, float turnDegrees, float tiltDegrees)
{
    const auto controls = controlsWith({"mics=custom", "mic_pattern=1"})
                              .set(Control::micTurn, turnDegrees)
                              .set(Control::micTilt, tiltDegrees);
    return makeResponse(room, controls, {Layout::mono}).signal;
}

/** The same microphone, mixed from the samples of AmbiX. */
Signal mixedEight(const Signal& ambix, double turnDegrees, double tiltDegrees)
{
    const auto axis = directionAt(turnDegrees, tiltDegrees);
    auto mixed = Signal::silence(ambix.sampleRate, 1, ambix.numSamples());
    for (size_t n = 0; n < ambix.numSamples(); ++n)
        mixed.channels[0][n] =
            static_cast<float>(axis.x * ambix.channels[3][n] + axis.y * ambix.channels[1][n] +
                               axis.z * ambix.channels[2][n]);
    return mixed;
}

SoundField rereadField(const std::string& text)
{
    return soundFieldFromJson(JsonField::parse(text));
}
} // namespace

TEST_CASE("Microphones turned in a fitted B-format room decay as they do in the measurement",
          "[slow]")
{
    // The recording microphone leans, so the room's axes are not its own.
    const auto upright = simulateImageSources(deadFloorAndCeiling(), 1);
    auto leaning = upright;
    leaning.channels[3] = mixedEight(upright, 0, 30).channels[0];
    leaning.channels[2] = mixedEight(upright, 0, 120).channels[0];
    const auto room = fittedWithField({{leaning, Layout::ambix1}});

    const auto levelDb = [](const Signal& signal, double seconds) {
        return bandEnergyDbOf(partOf(signal, 0, seconds, seconds + 0.07), {500, 4000}, 16000);
    };
    for (const auto& [turn, tilt] :
         {std::pair{0.0f, -30.0f}, {0.0f, 20.0f}, {90.0f, 0.0f}, {45.0f, 20.0f}})
    {
        CAPTURE(turn, tilt);
        const auto drawn = drawnEight(room, turn, tilt), measured = mixedEight(leaning, turn, tilt);
        for (const auto seconds : {0.03, 0.1, 0.17})
            CHECK(levelDb(drawn, seconds) == Approx(levelDb(measured, seconds)).margin(1.5));
    }

    // Facing the dead ceiling, it falls further behind as time goes on.
    const auto level = drawnEight(room, 0, -30), upwards = drawnEight(room, 0, 60);
    const auto behindDb = [&](double seconds)
    { return levelDb(level, seconds) - levelDb(upwards, seconds); };
    CHECK(behindDb(0.17) > 12);
    CHECK(behindDb(0.17) > behindDb(0.01) + 5);
}

TEST_CASE("The direct sound's direction is found in FuMa and in AmbiX")
{
    const auto layout = GENERATE(Layout::fuma, Layout::ambix1, Layout::ambix2);
    const auto designed =
        designRoom({.t60Seconds = 0.3, .source = {{4, 5, 2.2}}, .listener = {{6, 3, 1.2}}});
    const auto room = fittedWithField({makeResponse(designed, Controls::asMeasured(), {layout})});
    REQUIRE(room.model().field.arrivals.size() == room.model().channels[0].reflections.size());
    CHECK(dot(room.model().field.arrivals[0], directionOf({-2, 2, 1})) > 0.999);

    // Its tail is diffuse.
    const auto ahead = drawnEight(room, 0, 0), upwards = drawnEight(room, 0, 90);
    CHECK(energyDbOf(partOf(ahead, 0, 0.04)) ==
          Approx(energyDbOf(partOf(upwards, 0, 0.04))).margin(1));
}

TEST_CASE("A virtual microphone has the level of a mix of B-format that is out of calibration")
{
    auto ambix = makeResponse(roomWithT60(0.4), Controls::asMeasured(), {Layout::ambix1});
    for (auto& sample : ambix.signal.channels.front())
        sample *= 0.7f;
    CHECK(energyDbOf(partOf(drawnEight(fittedWithField({ambix}), 45, 0), 0, 0.05)) ==
          Approx(energyDbOf(partOf(mixedEight(ambix.signal, 45, 0), 0, 0.05))).margin(0.5));
}

TEST_CASE("Only B-format gets a field, and dead channels leave it finite")
{
    CHECK(
        fittedWithField(madeUpMeasurement(Layout::trueStereo, 0.2)).model().field.octaves.empty());

    auto measurement = madeUpMeasurement(Layout::fuma, 0.2);
    const auto firstDead = GENERATE(1u, 3u);
    for (size_t c = firstDead; c < 4; ++c)
        std::ranges::fill(measurement.response.signal.channels[c], 0.0f);
    const auto room = fittedWithField(measurement);
    CHECK(rereadField(soundFieldToJson(room.model().field, nullptr).dump()).octaves.size() ==
          room.model().field.octaves.size());
    CHECK(energyDbOf(drawnEight(room, 0, 0).channels[0]) == Approx(0).margin(20));
}

TEST_CASE("The field of a measured hall gives each axis its share of the tail", "[rooms]")
{
    const auto name =
        GENERATE("st_andrews_church", "usina_del_arte", "jack_lyons_hall", "maes_howe");
    auto room = fittedWithField(readMeasurement(
        sharedFile(std::string("rooms/measured/openair_") + name + "_bformat.wav")));
    const auto seconds = decaySecondsAt(room.model(), 1000);
    const auto sharesDb = [&](const Modelled& heard)
    {
        // From 12 to 30 dB down, in the thirds from 500 Hz to 4 kHz.
        std::array<double, 3> shares{};
        for (size_t b = 11; b <= 20; ++b)
        {
            std::array<double, 3> energies{};
            for (size_t axis = 0; axis < 3; ++axis)
                energies[axis] = DecayCurve(heard.model.channels[axis + 1].bands[b])
                                     .energy(0.2 * seconds, 0.5 * seconds);
            for (size_t axis = 0; axis < 3; ++axis)
                shares[axis] +=
                    powerToDb(energies[axis] / (energies[0] + energies[1] + energies[2])) / 10;
        }
        return shares;
    };

    // First order is the measured channels; second order is made from the field.
    const auto measured = sharesDb(spatialise(modelledOf(room), {Layout::ambix1}));
    const auto modelled = sharesDb(spatialise(modelledOf(room), {Layout::ambix2}));
    for (size_t axis = 0; axis < 3; ++axis)
        CHECK(modelled[axis] == Approx(measured[axis]).margin(0.8));
}

TEST_CASE("A field is read back from its JSON")
{
    const RoomDesign design{.size = {12.3, 7, 4},
                            .listener = {{1.1, 2, 3}},
                            .airAbsorbs = false,
                            .sourcePattern = 0.5,
                            .diffusion = 0.3};
    const auto field = designRoom(design).model().field;
    const auto text = soundFieldToJson(field, &design).dump();
    const auto read = rereadField(text);
    CHECK(recipeFromJson(JsonField::parse(text)) == design);
    REQUIRE(read.octaves.size() == field.octaves.size());
    REQUIRE(read.arrivals.size() == field.arrivals.size());
    CHECK(read.octaves[5].decayDbPerSecond[11] ==
          Approx(field.octaves[5].decayDbPerSecond[11]).margin(0.001));
    CHECK(dot(read.arrivals.back(), field.arrivals.back()) == Approx(1).margin(0.001));

    CHECK_THROWS_WITH(rereadField(R"({"design": {"size": [0, 1, 1]}})"),
                      ContainsSubstring("design is impossible"));
    CHECK_THROWS_WITH(rereadField(R"({"arrivals": [[2, 0, 0]]})"),
                      ContainsSubstring("arrivals[0]"));
    CHECK_THROWS_WITH(rereadField(R"({"octaves": [{"level_db": [1]}]})"),
                      ContainsSubstring("level_db"));
}
} // namespace tailfit::test
