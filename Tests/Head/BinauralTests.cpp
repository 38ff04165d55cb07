#include "Analysis/RoomAcoustics.h"
#include "Design/Designer.h"
#include "Dsp/Statistics.h"
#include "Head/Ears.h"
#include "Model/PlainRoom.h"
#include "Playback/Availability.h"
#include "Playback/Levelling.h"
#include "Playback/ResponseMaker.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

namespace tailfit::test
{
namespace
{
Controls directOnly()
{
    return Controls::asMeasured().assign("early=off").assign("tail=off");
}

Signal onHead(const Room& room, const Controls& controls = Controls::asMeasured(),
              double sampleRate = 24000)
{
    const auto response = makeResponse(room, controls, {Layout::binaural, sampleRate});
    CHECK(response.layout == Layout::binaural);
    return response.signal;
}

void checkIsFrom(const Signal& ears, double azimuthDegrees)
{
    const auto& own = measuredHead().atAzimuth(azimuthDegrees);
    CHECK(interauralSeconds(ears) == Approx(interauralSeconds(own)).margin(30e-6));
    for (const auto hz : earOctavesHz)
    {
        CAPTURE(hz);
        CHECK(interauralDb(ears, hz) == Approx(interauralDb(own, hz)).margin(1.5));
    }
}

Room keptRoom(double t60Seconds)
{
    auto samples = decayingNoise(24000, 2, 1.5 * t60Seconds, t60Seconds, 3);
    const auto model = plainRoom(t60Seconds, 24000, 2);
    const std::vector never(numBandsAt(24000), noHandOverSeconds);
    return {{}, Extended{model, {std::move(samples)}, {{never, never}, 1.5 * t60Seconds}, true}};
}
} // namespace

TEST_CASE("The direct sound has the head's own delay and level difference at eight azimuths")
{
    const auto rate = GENERATE(16000.0, 44100.0, 96000.0);
    const auto ahead = roomWithSourceAt(0, 0.2);
    for (int azimuth = -135; azimuth <= 180; azimuth += 45)
    {
        CAPTURE(rate, azimuth);
        const auto turned = directOnly().set(Control::micTurn, static_cast<float>(-azimuth));
        const auto ears = excerpt(onHead(ahead, turned, rate), 0, 0.012);
        checkIsFrom(ears, azimuth);
        CHECK(interauralSeconds(ears, 1500) ==
              Approx(interauralSeconds(measuredHead().atAzimuth(azimuth), 1500)).margin(30e-6));
    }
}

TEST_CASE("The equaliser leaves each octave's level difference as it was measured")
{
    const auto ahead = roomWithSourceAt(0, 0.2);
    for (const auto azimuth : {75, 105, 110, 115, 125})
    {
        const auto turned = directOnly().set(Control::micTurn, static_cast<float>(-azimuth));
        const auto ears = excerpt(onHead(ahead, turned, 44100), 0, 0.012);
        for (const auto hz : {1000.0, 2000.0, 4000.0, 8000.0})
        {
            CAPTURE(azimuth, hz);
            CHECK(interauralDb(ears, hz) ==
                  Approx(interauralDb(measuredHead().atAzimuth(azimuth), hz)).margin(1.5));
        }
    }
}

TEST_CASE("A source is heard where it stands, and where Pan or a tilt puts it")
{
    checkIsFrom(excerpt(onHead(roomWithSourceAt(60)), 0, 0.01), 60);
    checkIsFrom(excerpt(onHead(roomWithSourceAt(0), directOnly().assign("pan=1")), 0, 0.012), -45);
    checkIsFrom(excerpt(onHead(roomWithSourceAt(90), directOnly().assign("mic_tilt=60")), 0, 0.012),
                90);
    checkIsFrom(excerpt(onHead(roomWithSourceAt(90), directOnly().assign("distance=2")), 0, 0.012),
                90);
}

TEST_CASE("A wall's reflection comes from its side")
{
    RoomDesign design;
    design.size = {30, 20, 20};
    design.t60Seconds = 1.5;
    design.listener = {14, 17, 10};
    design.source = {16, 17, 10};

    // The left wall's image is 6 m to the side, and its path is 4.3 m longer.
    const auto seconds = leadSeconds + (std::hypot(2, 6) - 2) / speedOfSound;
    const auto ears = excerpt(onHead(designRoom(design)), seconds - 0.002, seconds + 0.004);
    CHECK(interauralSeconds(ears) ==
          Approx(interauralSeconds(measuredHead().atAzimuth(70))).margin(60e-6));
}

TEST_CASE("The tail has the head's coherence, and the decay and the level of the mono draw")
{
    const auto kind = GENERATE(0, 1, 2);
    const auto room = kind == 0   ? roomWithSourceAt(0, 1)
                      : kind == 1 ? modelledRoom("", {plainRoom(0.7, 24000, 2)}, {})
                                  : keptRoom(1.2);
    const auto ears = onHead(room);
    const auto late = excerpt(ears, 0.08);
    for (const auto hz : earOctavesHz)
    {
        CAPTURE(kind, hz);
        CHECK(earCoherence(late, hz) == Approx(measuredHeadCoherence(hz)).margin(0.075));
        CHECK(earCoherence(late, hz) == Approx(rawHeadCoherence(hz)).margin(0.075));
    }

    const auto mono = makeResponse(room, Controls::asMeasured(), {Layout::mono, 24000}).signal;
    const auto wanted = analyseResponse(mono, {false, false, false}).channels.front().octaves;
    for (const auto& ear : analyseResponse(ears, {false, false, false}).channels)
        for (size_t i = 0; i < wanted.size(); ++i)
            if (wanted[i].hz >= 125 && wanted[i].hz <= 4000)
            {
                CAPTURE(kind, wanted[i].hz);
                CHECK(ear.octaves[i].t30Seconds.value() ==
                      Approx(wanted[i].t30Seconds.value()).epsilon(0.05));
            }
    CHECK(powerToDb(pinkLoudness(ears, Layout::stereo) / pinkLoudness(mono, Layout::mono)) ==
          Approx(0).margin(1));
}

TEST_CASE("A room that was measured with a dummy head plays as measured, until the head turns")
{
    auto room = modelledRoom("", {plainRoom(0.3, 24000, 2)}, {});
    const auto stereo = makeResponse(room).signal;
    CHECK(onHead(room).channels != stereo.channels);

    room.isBinaural = true;
    CHECK(onHead(room).channels == stereo.channels);
    CHECK(onHead(room, Controls::asMeasured().assign("mics=xy")).channels == stereo.channels);
    CHECK(makeResponse(room).signal.channels == stereo.channels);
    CHECK(onHead(room, Controls::asMeasured().assign("mic_turn=9")).channels != stereo.channels);
}

TEST_CASE("An effect is heard from a speaker, and keeps its timing")
{
    auto samples = Signal::silence(24000, 1, 4800);
    samples.channels[0][2400] = 1;
    const Room effect{{}, Sampled{plainRoom(0.2, 24000), {samples, 0.1}}};
    const auto ears = onHead(effect, Controls::asMeasured().assign("mic_turn=90"));
    checkIsFrom(excerpt(ears, 0.098, 0.11), -90);
    CHECK(sumOfSquares(excerpt(ears, 0, 0.098).channels[1]) < 1e-6);
}

TEST_CASE("A maker gives each request its own response, whatever it made before")
{
    const auto room = roomWithSourceAt(0, 0.2);
    const auto measured = makeResponse(room, Controls::asMeasured(), {Layout::mono, 16000});
    ResponseMaker maker;
    for (const auto* setting : {"decay=1", "mic_turn=40", "compare=1", "seed=2"})
        for (const auto& layout : {Layout::binaural, Layout::mono, Layout::binaural})
        {
            const ResponseRequest request{borrow(room),
                                          {},
                                          std::make_shared<Response>(measured),
                                          Controls().assign(setting),
                                          {layout, 16000, true}};
            CHECK(maker.make(request).signal.channels ==
                  ResponseMaker().make(request).signal.channels);
        }
}

TEST_CASE("A head can be turned in any room, and takes the place of the microphones")
{
    const auto room = keptRoom(0.2);
    ResponseRequest request{.room = borrow(room), .target = {Layout::stereo}};
    CHECK_FALSE(availability(Control::micTurn, request));
    CHECK(availability(Control::binaural, request));

    request.controls.set(Control::binaural, 1);
    CHECK(availability(Control::micTurn, request));
    request.target.layout = Layout::surround51;
    CHECK(availability(Control::binaural, request).obstacle == Obstacle::noEarsInLayout);
}
} // namespace tailfit::test
