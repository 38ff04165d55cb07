#include "Api/SpaceOptions.h"
#include "Design/ImageSources.h"
#include "Dsp/Maths.h"
#include "Space/SpaceFixtures.h"
#include "Space/Spatialise.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
constexpr size_t acnW = 0, acnY = 1, acnZ = 2, acnX = 3;

Signal drawnThrough(std::string_view mics, const Room& room)
{
    auto controls = Controls::asMeasured();
    parseMics(mics, controls);
    return makeResponse(room, controls).signal;
}

Signal drawnAmbix(const RoomDesign& design)
{
    return makeResponse(unsalted(designRoom(design)), Controls::asMeasured(), {Layout::ambix1})
        .signal;
}

/** The band is narrow, because materials differ on either side of 1 kHz. */
constexpr FilterBand aroundOneKilohertz{850, 1180};

double fallSecondsIn(const Signal& signal, size_t channel)
{
    const auto rate = signal.sampleRate;
    const auto tail = partOf(signal, channel, 0.03);
    return fallSeconds(rate > 16000 ? filterBand(tail, rate, aroundOneKilohertz)
                                    : std::vector(tail.begin(), tail.end()),
                       rate);
}

/** The result is relative to W, and is measured from 50 to 150 ms. */
double shareDbIn(const Signal& signal, size_t channel)
{
    const auto levelDb = [&](size_t c)
    {
        const auto part = partOf(signal, c, 0.05, 0.15);
        return signal.sampleRate > 16000 ? bandEnergyDbOf(part, aroundOneKilohertz)
                                         : energyDbOf(part);
    };
    return levelDb(channel) - levelDb(acnW);
}
} // namespace

TEST_CASE("Spaced omnidirectional microphones follow sinc(2 pi f D / c)", "[slow]")
{
    const auto room =
        GENERATE(roomWithT60(4), importedModel(madeUpMeasurement(Layout::stereo, 4), Keep::early));
    for (const auto metres : {0.05, 0.3, 1.0})
    {
        const auto signal = drawnThrough("spaced:" + std::to_string(metres), room);
        for (const auto band : middleThirds())
        {
            // The lowest third holds few independent samples, and scatters more.
            const auto tolerance = band.nominalHz() <= 125 ? 0.12 : 0.1;
            const auto x = twoPi * band.centreHz() * metres / speedOfSound;
            for (const auto from : {0.08, 0.2})
            {
                CAPTURE(room.info.name, metres, band.nominalHz(), from);
                const auto left = partOf(signal, 0, from, 2), right = partOf(signal, 1, from, 2);
                CHECK(std::abs(bandCorrelationOf(left, right, band) - std::sin(x) / x) < tolerance);
            }
        }
    }
}

TEST_CASE("Virtual microphones keep the room's decay and colour")
{
    const auto t60 = GENERATE(0.25, 1.0);
    const auto room = roomWithT60(t60);
    const auto omni = makeResponse(room).signal, pair = drawnThrough("spaced:0.5", room);
    for (size_t c = 0; c < 2; ++c)
    {
        CHECK(worstError(octaveT30s(pair, c), t60) < 0.05);
        for (const auto hz : {250, 1000, 4000})
            CHECK(bandEnergyDbOf(partOf(pair, c, 0.04), FilterBand::octave(hz)) ==
                  Approx(bandEnergyDbOf(partOf(omni, 0, 0.04), FilterBand::octave(hz))).margin(1));
    }
}

TEST_CASE("Coincident pairs follow their closed forms")
{
    const auto room = roomWithT60(1);
    const auto omniDb = energyDbOf(partOf(makeResponse(room).signal, 0, 0.05));
    const auto [mics, degrees, pattern] =
        GENERATE(table<const char*, double, double>({{"xy", 90, 0.5},
                                                     {"blumlein", 90, 1},
                                                     {"pair:0,180,0.5", 180, 0.5},
                                                     {"pair:0,135,0.75", 135, 0.75}}));

    const auto signal = drawnThrough(mics, room);
    const auto power = square(1 - pattern) + square(pattern) / 3;
    const auto product = square(1 - pattern) + square(pattern) * std::cos(degrees * pi / 180) / 3;
    CHECK(energyDbOf(partOf(signal, 0, 0.05)) - omniDb == Approx(powerToDb(power)).margin(0.2));
    for (const auto hz : {250, 1000, 4000})
        CHECK(std::abs(bandCorrelationOf(partOf(signal, 0, 0.05), partOf(signal, 1, 0.05),
                                         FilterBand::octave(hz)) -
                       product / power) < 0.05);
}

TEST_CASE("An ORTF pair hears a source on the left sooner and louder on the left")
{
    const auto room = designRoom(
        {.size = {12, 12, 8}, .t60Seconds = 0.3, .source = {{6, 8, 4}}, .listener = {{6, 6, 4}}});
    const auto signal = drawnThrough("ortf", room);
    const auto left = partOf(signal, 0, -1, 0.002), right = partOf(signal, 1, -1, 0.002);
    const auto peakAt = [](std::span<const float> samples)
    { return std::max_element(samples.begin(), samples.end()) - samples.begin(); };

    CHECK(peakAt(right) - peakAt(left) == std::lround(48000 * 0.17 / speedOfSound));
    const auto cosine = std::cos(35 * pi / 180);
    CHECK(energyDbOf(left) - energyDbOf(right) ==
          Approx(gainToDb((1 + cosine) / (1 - cosine))).margin(0.3));
}

TEST_CASE("With a dead floor and ceiling, decay by direction is that of the image sources",
          "[slow]")
{
    const auto simulated = simulateImageSources(deadFloorAndCeiling(), 1);
    const auto drawn = drawnAmbix(deadFloorAndCeiling());
    for (const auto* signal : {&simulated, &drawn})
        CHECK(fallSecondsIn(*signal, acnZ) < 0.6 * fallSecondsIn(*signal, acnX));
    for (const auto c : {acnW, acnY, acnZ, acnX})
    {
        CAPTURE(c);
        CHECK(fallSecondsIn(drawn, c) == Approx(fallSecondsIn(simulated, c)).epsilon(0.1));
        CHECK(shareDbIn(drawn, c) == Approx(shareDbIn(simulated, c)).margin(1));
    }

    // One figure of eight, pointed at the ceiling.
    const auto upwards =
        makeResponse(designRoom(deadFloorAndCeiling()),
                     controlsWith({"mics=custom", "mic_pattern=1", "mic_tilt=90"}), {Layout::mono});
    CHECK(fallSecondsIn(upwards.signal, 0) == Approx(fallSecondsIn(drawn, acnZ)).epsilon(0.1));
}

TEST_CASE("Equal walls in a cube come close to the diffuse case", "[slow]")
{
    RoomDesign cube{.size = {7, 7, 7}, .airAbsorbs = false, .diffusion = 0};
    parseMaterials("thin-carpet", cube);
    const auto simulated = simulateImageSources(cube, 1), drawn = drawnAmbix(cube);
    for (const auto c : {acnY, acnZ, acnX})
    {
        CHECK(shareDbIn(drawn, c) == Approx(powerToDb(1.0 / 3)).margin(0.5));
        CHECK(fallSecondsIn(drawn, c) == Approx(eyringSecondsAt(cube, 1000)).epsilon(0.1));
        CHECK(fallSecondsIn(drawn, c) == Approx(fallSecondsIn(simulated, c)).epsilon(0.1));
    }
}

TEST_CASE("A directive source feeds the directions that it faces, as its images do", "[slow]")
{
    RoomDesign design{.size = {7, 7, 7}, .airAbsorbs = false, .diffusion = 0};
    parseMaterials("thin-carpet", design);
    const auto omniDb = energyDbOf(partOf(drawnAmbix(design), acnW, 0.05));

    std::tie(design.sourcePattern, design.sourceTurnDegrees) =
        GENERATE(table<double, double>({{1, 0}, {1, 90}, {0.5, 180}}));
    const auto simulated = simulateImageSources(design, 0.2), drawn = drawnAmbix(design);
    for (const auto c : {acnY, acnZ, acnX})
        CHECK(shareDbIn(drawn, c) == Approx(shareDbIn(simulated, c)).margin(1));
    CHECK(energyDbOf(partOf(drawn, acnW, 0.05)) - omniDb ==
          Approx(powerToDb(square(1 - design.sourcePattern) + square(design.sourcePattern) / 3))
              .margin(0.3));
}

TEST_CASE("Obstructions hide images from one microphone and not from the other")
{
    const auto heardBy = [](double obstruction, double metres)
    {
        const auto room =
            designRoom({.size = {20, 14, 9}, .t60Seconds = 1.5, .obstruction = obstruction});
        return spatialise(modelledOf(room), {Layout::stereo, MicrophonePair{metres, 0, 0}}).model;
    };
    const auto numSharedImages = [](const RoomModel& pair)
    {
        const auto& [left, right] =
            std::tie(pair.channels[0].reflections, pair.channels[1].reflections);
        return static_cast<size_t>(std::ranges::count_if(
            left, [&](const Reflection& image)
            { return std::ranges::count(right, image.gainsDb, &Reflection::gainsDb) > 0; }));
    };

    const auto open = heardBy(0, 1), hidden = heardBy(0.5, 1), together = heardBy(0.5, 0);
    CHECK(numSharedImages(open) == open.channels[0].reflections.size());
    CHECK(numSharedImages(hidden) < hidden.channels[0].reflections.size());
    CHECK(numSharedImages(together) == together.channels[0].reflections.size());
    CHECK(together.channels[0].reflections.size() < open.channels[0].reflections.size());

    // Only the image sources that are visible to both microphones contribute coherence.
    CHECK(hidden.coherence[2][0].pairs[0].real() ==
          Approx(0.5 * open.coherence[2][0].pairs[0].real()));
}
} // namespace tailfit::test
