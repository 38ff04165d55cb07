#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Model/PlainRoom.h"
#include "Space/ArrayMeasures.h"
#include "Space/Directions.h"
#include "Space/MicrophoneArray.h"
#include "Space/SpaceFixtures.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
Signal drawOnArray(const Room& room, const Layout& array, double sampleRate = 16000,
                   const Controls& controls = Controls::asMeasured())
{
    return makeResponse(room, controls, {array, sampleRate}).signal;
}

RoomDesign officeWithSourceAt(double azimuthDegrees, double metres)
{
    const auto offset = directionAt(azimuthDegrees) * metres;
    return {.size = {9, 8, 4.5},
            .t60Seconds = 0.4,
            .source = {{4.2 + offset.x, 3.7 + offset.y, 1.2}},
            .listener = {{4.2, 3.7, 1.2}},
            .airAbsorbs = false};
}

double degreesOffPeak(const std::vector<double>& powers, double azimuthDegrees)
{
    const auto peak = std::ranges::max_element(powers) - powers.begin();
    return std::abs(std::remainder(static_cast<double>(peak) - azimuthDegrees, 360));
}
} // namespace

TEST_CASE("Lines, circles and lists give their positions, and a bad one names its fault")
{
    CHECK(positionsOf(parseArray("line:3,0.5")) ==
          std::vector<Vector3>{{0, 0.5, 0}, {}, {0, -0.5, 0}});
    CHECK(parseArray(" Array: 0,0.5,0; 0,0,0; 0,-0.5,0; ") == parseArray("line:3,0.5"));
    const auto circle = parseArray("circle:4,2", 0.5);
    CHECK(lengthOf(sensorsOf(circle)[1].position - Vector3{0, 2, 0}) < 1e-12);
    CHECK(sensorsOf(circle)[1].azimuthDegrees == 90);
    CHECK(numChannelsOf(parseArray("circle:64,1")) == 64);

    for (const auto* text : {"line:65,0.1", "line:0,0.1", "circle:2.5,1", "line:1e30,1"})
        CHECK_THROWS_WITH(parseArray(text), ContainsSubstring("from 1 to 64"));
    for (const auto* text :
         {"line", "line:4", "line:4,0", "line:4,-1", "line:4,0,05", "line:4,nan"})
        CHECK_THROWS_WITH(parseArray(text), ContainsSubstring("line:4,0.05"));
    CHECK_THROWS_WITH(parseArray("array:0,0,0;1,2"), ContainsSubstring("microphone 2 needs three"));
    CHECK_THROWS_WITH(parseArray("array:"), ContainsSubstring("microphone 1 needs three"));
    CHECK_THROWS_WITH(parseArray("line:8,50"), ContainsSubstring("within 100 m"));
    CHECK_THROWS_WITH(arrayAt(std::vector<Vector3>{{0, std::nan(""), 0}}),
                      ContainsSubstring("microphone 1"));

    const auto room = designRoom(officeWithSourceAt(0, 2));
    CHECK_THROWS_WITH(drawOnArray(room, parseArray("line:2,8")),
                      ContainsSubstring("microphone 2 is beyond the right wall"));
    CHECK_THROWS_WITH(drawOnArray(room, parseArray("array:2,0,0")),
                      ContainsSubstring("of the source"));
}

TEST_CASE("The direct sound and a reflection arrive as in an image-source simulation")
{
    const auto [mics, metres] = GENERATE(table<const char*, double>(
        {{"circle:6,0.1", 0.4}, {"line:5,0.08", 2}, {"array:2,1,0.3;-1.5,0,0;0,-2,-0.2", 2.5}}));
    const auto rate = GENERATE(8000.0, 16000.0, 44100.0, 96000.0);
    CAPTURE(mics, rate);
    const auto design = officeWithSourceAt(40, metres);
    const auto positions = positionsOf(parseArray(mics));
    const auto drawn = drawOnArray(designRoom(design), parseArray(mics), rate);
    const auto simulated = simulateArray(design, positions, rate, 0.04);

    for (const auto isFromFloor : {false, true})
    {
        const auto arrivals = simulatedArrivals(design, positions, rate, isFromFloor);
        for (size_t c = 0; c < positions.size(); ++c)
        {
            CAPTURE(isFromFloor, c);
            CHECK(peakNear(drawn.channels[c], arrivals[c]) == Approx(arrivals[c]).margin(0.1));

            const auto seconds = arrivals[c] / rate - leadSeconds;
            const auto levelDb = [&](const Signal& signal)
            {
                const auto low = filterBand(signal.channels[c], rate, {1200, 3000});
                return energyDbOf(partOf({rate, {low}}, 0, seconds - 0.0003, seconds + 0.001));
            };
            CHECK(levelDb(drawn) == Approx(levelDb(simulated)).margin(0.3));
        }
    }
}

TEST_CASE("A beamformer and a direction finder see the source where the simulation has it")
{
    const auto azimuth = GENERATE(0.0, 67.0, -140.0);
    CAPTURE(azimuth);
    const auto design = officeWithSourceAt(azimuth, 2);
    const auto array = parseArray("circle:8,0.1");
    const auto positions = positionsOf(array);
    const auto drawn = drawOnArray(designRoom(design), array);
    const auto simulated = simulateArray(design, positions, 16000, 0.12);

    for (const auto* signal : {&drawn, &simulated})
        CHECK(degreesOffPeak(steeredPowers(*signal, positions, 0.12, true), azimuth) <= 2);

    const auto beams = steeredPowers(drawn, positions, 0.12, false);
    const auto simulatedBeams = steeredPowers(simulated, positions, 0.12, false);
    CHECK(degreesOffPeak(beams, azimuth) <= 2);
    for (size_t degrees = 0; degrees < beams.size(); degrees += 10)
        CHECK(std::abs(powerToDb(beams[degrees] / simulatedBeams[degrees])) < 2);
}

TEST_CASE("Turn and Tilt move the whole array, and Size does not stretch it")
{
    const auto room = designRoom(officeWithSourceAt(0, 2));
    const auto array = parseArray("circle:8,0.1");
    for (const auto* size : {"size=1", "size=2"})
    {
        const auto drawn = drawOnArray(room, array, 16000, controlsWith({"mic_turn=50", size}));
        CHECK(degreesOffPeak(steeredPowers(drawn, positionsOf(array), 0.004, true), -50) <= 1);
        const auto ahead = drawOnArray(room, array, 16000, controlsWith({size}));
        CHECK(peakNear(ahead.channels[4], 25) ==
              Approx(16 + 0.2 / speedOfSound * 16000).margin(0.1));
    }

    const auto directDb = [&](const char* aim)
    {
        const auto drawn =
            drawOnArray(room, parseArray("line:1,1", 0.5), 16000, controlsWith({aim}));
        return energyDbOf(partOf(drawn, 0, -1, 0.002));
    };
    CHECK(directDb("mic_tilt=90") == Approx(directDb("mic_tilt=0") - 6).margin(0.1));
    CHECK(directDb("mic_turn=180") < directDb("mic_turn=0") - 40);
}

TEST_CASE("A fitted room reaches an array as a plane wave, and keeps its level and decay")
{
    const auto layout = GENERATE(Layout::mono, Layout::stereo);
    const auto keep = GENERATE(Keep::nothing, Keep::early, Keep::all);
    const auto room = importRoom(madeUpMeasurement(layout, 0.5), {.keep = keep});
    const auto array = parseArray("array:0,0,0;0.07,0.1,0;3,1,0.5;-4,2,0");
    const auto drawn = drawOnArray(room, array, 16000, controlsWith({"mic_turn=25"}));
    const auto mono = makeResponse(room, Controls::asMeasured(), {Layout::mono, 16000}).signal;

    const auto positions = positionsOf(array);
    const auto nearest = peakNear(drawn.channels[2], 16);
    CHECK(nearest == Approx(16).margin(1));
    for (size_t c = 0; c < positions.size(); ++c)
    {
        CAPTURE(c);
        const auto seconds = dot(positions[2] - positions[c], directionAt(-25)) / speedOfSound;
        const auto arrival = nearest + 16000 * seconds;
        CHECK(peakNear(drawn.channels[c], arrival) == Approx(arrival).margin(0.1));
        CHECK(energyDbOf(partOf(drawn, c, -1, std::max(seconds - 0.002, -0.001))) < -60);
        const auto times = octaveT30s(drawn, c);
        CHECK(worstError(std::span(times).subspan(1), 0.5) < 0.1);
    }
    CHECK(energyDbOf(drawn.channels[0]) == Approx(energyDbOf(mono.channels[0])).margin(0.7));
}

TEST_CASE("A room that was fitted to B-format keeps the direction of its source")
{
    const auto measured = makeResponse(designRoom(officeWithSourceAt(110, 1.5)),
                                       Controls::asMeasured(), {Layout::ambix1});
    const auto array = parseArray("circle:6,0.08");
    const auto drawn = drawOnArray(importedModel({measured, "Office"}, Keep::early), array);
    CHECK(degreesOffPeak(steeredPowers(drawn, positionsOf(array), 0.06, true), 110) <= 2);
}

TEST_CASE("One draw has the coherence of a diffuse field between all pairs")
{
    const auto [mics, t60] = GENERATE(table<const char*, double>(
        {{"line:4,0.05", 0.5}, {"circle:6,0.05", 1}, {"circle:8,0.1", 2}}));
    const auto array = parseArray(mics);
    const auto drawn = drawOnArray(roomWithT60(t60), array);
    for (const auto band : thirdOctaveBands(16000))
        if (band.centreHz() > 90)
        {
            CAPTURE(mics, band.centreHz());
            CHECK(worstDiffuseError(drawn, positionsOf(array), band) < 0.1);
        }
}

TEST_CASE("A room's resonances leave no error in the coherence of many draws")
{
    auto model = plainRoom(0.3, 16000);
    const auto plain = drawOnArray(modelledRoom("", {model}, {}), parseArray("line:1,1"));
    const auto level = std::sqrt(sumOfSquares(plain.channels.front()) * plain.sampleRate);
    model.channels.front().modes = {{249, 0.6, 2 * level, 0}, {250, 0.6, 2 * level, 0}};
    const auto room = modelledRoom("", {model}, {});
    const auto array = parseArray("line:3,0.4");

    // The tails of all seeds are laid end to end, from the 100 ms at which the measure starts.
    auto tails = Signal::silence(16000, 3, 1600);
    for (int seed = 1; seed <= 128; ++seed)
    {
        const auto controls = Controls::asMeasured().set(Control::seed, static_cast<float>(seed));
        const auto drawn = makeResponse(room, controls, {array, 16000, false, false}).signal;
        for (size_t c = 0; c < tails.numChannels(); ++c)
            std::ranges::copy(partOf(drawn, c, 0.1), std::back_inserter(tails.channels[c]));
    }
    CHECK(worstDiffuseError(tails, positionsOf(array), FilterBand::third(250)) < 0.15);
}

TEST_CASE("The coherence follows frequency inside a band, even with no conditioning")
{
    const auto array = parseArray("line:2,0.2");
    const auto drawn =
        makeResponse(roomWithT60(16), Controls::asMeasured(), {array, 16000, false, false}).signal;
    for (int hz = 200; hz < 2000; hz += 150)
        CHECK(worstDiffuseError(drawn, positionsOf(array), {hz - 75.0, hz + 75.0}) < 0.12);
}

TEST_CASE("An array hears the same field as a virtual pair, between hard walls")
{
    const auto room = designRoom(
        {.size = {12, 7, 4},
         .materials = {"thin-carpet", "thin-carpet", "brick", "brick", "curtains", "curtains"},
         .diffusion = 0});
    const auto controls = controlsWith(
        {"mics=custom", "mic_spacing=0.2", "mic_angle=0", "mic_pattern=0.5", "mic_turn=60"});
    const auto pair = makeResponse(room, controls, {Layout::stereo}).signal;
    const auto array = drawOnArray(room, parseArray("line:2,0.2", 0.5), 48000, controls);
    for (const auto hz : {400.0, 800.0, 1600.0, 3200.0})
    {
        CAPTURE(hz);
        const auto band = FilterBand::third(hz);
        const auto correlationIn = [&](const Signal& signal)
        { return bandCorrelationOf(partOf(signal, 0, 0.1), partOf(signal, 1, 0.1), band); };
        CHECK(correlationIn(array) == Approx(correlationIn(pair)).margin(0.1));
        CHECK(bandEnergyDbOf(partOf(array, 0, 0.1), band) ==
              Approx(bandEnergyDbOf(partOf(pair, 0, 0.1), band)).margin(1));
    }
}

TEST_CASE("Every microphone of an array has the decay time that was asked for")
{
    const auto t60 = GENERATE(0.2, 0.5, 1.0, 2.0);
    const auto drawn =
        drawOnArray(designRoom({.size = {6, 5, 3}, .t60Seconds = t60}), parseArray("circle:8,0.1"));
    for (size_t c = 0; c < drawn.numChannels(); ++c)
    {
        CAPTURE(t60, c);
        const auto times = octaveT30s(drawn, c);
        CHECK((times[1] + times[2]) / 2 == Approx(t60).epsilon(0.05));
        CHECK(worstError(times, t60) < (t60 < 0.3 ? 0.08 : 0.05));
    }
}
} // namespace tailfit::test
