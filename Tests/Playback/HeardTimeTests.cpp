#include "Analysis/RoomAcoustics.h"
#include "Design/Designer.h"
#include "Playback/HeardTime.h"
#include "Playback/ResponseMaker.h"
#include "Support/Catch.h"
#include "Support/Fixtures.h"

namespace tailfit::test
{
namespace
{
double renderedMidSeconds(const ResponseRequest& request)
{
    const auto acoustics =
        analyseResponse(ResponseMaker().make(request).signal, {false, false, false});
    auto seconds = 0.0;
    for (const auto& band : acoustics.channels.at(0).octaves)
        if (band.hz == 500 || band.hz == 1000)
            seconds += band.t30Seconds.value_or(0) / 2;
    return seconds;
}
} // namespace

TEST_CASE("The heard time of a room is the decay that plays, until a gate cuts it", "[heard]")
{
    const auto small = designRoom({.t60Seconds = 0.5}), large = designRoom({.t60Seconds = 1.2});
    ResponseRequest request{.room = borrow(small), .partner = borrow(large)};
    request.target.sampleRate = 16000;
    request.controls.assign(GENERATE("morph=0", "morph=0.5", "decay=2", "curve3=1.5"));
    CHECK(heardTime(request).seconds == Approx(renderedMidSeconds(request)).epsilon(0.08));
    CHECK(heardTime(request).kind == TimeKind::decay);

    request.controls.assign("gate=5000");
    CHECK(heardTime(request).kind == TimeKind::decay);
    request.controls.assign("gate=250");
    CHECK(heardTime(request) == HeardTime{0.25, TimeKind::gate});
    request.controls.assign("gate_sync=1/8");
    request.beatsPerMinute = 100;
    CHECK(heardTime(request).seconds == Approx(0.3));
}

TEST_CASE("The heard time of a recorded gate is its length, whatever Decay says", "[heard]")
{
    auto room = designRoom({.t60Seconds = 3});
    auto samples = whiteNoise(48000, 1, 1, 1);
    for (auto n = toSamples(0.36, 48000); n < samples.numSamples(); ++n)
        samples.channels[0][n] *= 1e-3f;
    room.sound = Sampled{room.model(), {samples}, SampledKind::effect};

    const auto heard = heardTime({.room = borrow(room), .controls = Controls().assign("decay=2")});
    CHECK(heard.seconds == Approx(0.36).margin(0.002));
    CHECK(heard.kind == TimeKind::length);

    // Gate counts from the onset, and a burst of echoes outlasts its model's T30.
    room.sound =
        Sampled{designRoom({.t60Seconds = 0.1}).model(), {samples, 0.1}, SampledKind::echoes};
    CHECK(heardTime({.room = borrow(room)}).seconds == Approx(0.36).margin(0.002));
    CHECK(heardTime({.room = borrow(room), .controls = Controls().assign("gate=100")}).seconds ==
          Approx(0.2));
}
} // namespace tailfit::test
