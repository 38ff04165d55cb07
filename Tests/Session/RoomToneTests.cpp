#include "Dsp/BandPowers.h"
#include "Session/Playing.h"
#include "Support/Catch.h"
#include "Support/RealTimeWatch.h"

using namespace tailfit;
using namespace tailfit::test;

namespace
{
/** Its background is white up to 4 kHz, with this power in all, and has a hum as strong. */
LoadedRoom roomWithBackground(double power, bool isStereo = false)
{
    Background background{.hum = {{100, power}}};
    for (size_t b = 1; bandCentreHz(b) < 4100; ++b)
        background.powers[b] = power * bandWidthHz(b) / bandEdgeHz(numBandsAt(8500));
    if (isStereo)
        background.coherence.emplace();

    auto room = *roomWithDecay(0.1).room;
    room.location = {.background = background};
    return asLoaded(std::move(room));
}
} // namespace

TEST_CASE("Room tone has its own level at any mix, and follows Output and Bypass")
{
    const auto levelWith = [](std::string_view setting)
    {
        const auto session =
            sessionFor(wetScene(roomWithBackground(1e-6), {"room_tone=0", setting}));
        return levelDb(play(*session, silenceFor(2)));
    };
    CHECK(levelWith("mix=1") == Approx(-57).margin(0.3));
    CHECK(levelWith("mix=0") == Approx(levelWith("mix=1")).margin(0.001));
    CHECK(levelWith("output=-6") == Approx(-63).margin(0.3));
    CHECK(levelWith("bypass=on") < -200);
}

TEST_CASE(
    "Room tone repeats in a bounce at any block size, and differs with the seed and the place")
{
    const auto bounced = [](std::string_view seed, size_t blockSize, uint64_t place = 0)
    {
        const auto session =
            sessionFor(wetScene(roomWithBackground(1e-6, true), {"room_tone=0", seed}));
        return play(*session, silenceFor(0.5), {.isOffline = true, .place = place}, blockSize);
    };
    CHECK(differenceDb(bounced("seed=1", 37), bounced("seed=1", 512)) < -200);
    CHECK(differenceDb(bounced("seed=1", 512), bounced("seed=2", 512)) > -3);
    CHECK(differenceDb(bounced("seed=1", 512), bounced("seed=1", 512, 48000)) > -3);
}

TEST_CASE("Room tone goes where a dry sound would, and a morph moves between two backgrounds")
{
    const auto surround = render(wetScene(roomWithBackground(1e-6), {"room_tone=0"}),
                                 silenceFor(1, 1), Layout::surround51);
    for (size_t c = 0; c < surround.numChannels(); ++c)
        CHECK((levelDb(channelOf(surround, c)) > -100) == (c == 2));

    auto scene = wetScene(roomWithDecay(0.1), {"room_tone=0", "morph=0.25"});
    scene.partner = roomWithBackground(1e-6);
    CHECK(levelDb(render(scene, silenceFor(2))) == Approx(-63).margin(0.3));
}

TEST_CASE("Room tone never allocates, frees or locks, and switches without a click", "[realtime]")
{
    if (RealTimeWatch::skipIfUnavailable())
        return;

    const auto session = sessionFor(wetScene(roomWithBackground(1e-6, true)));
    auto sound = silenceFor(1);
    RealTimeFaults faults;
    forEachBlock(sound, 100,
                 [&](float* const* channels, size_t start, size_t count)
                 {
                     const RealTimeWatch watch(faults);
                     session->setControl(Control::roomTone, start < 4000 ? -60 : 0);
                     session->player().process(channels, channels, count);
                 });
    CHECK(faults.allocations + faults.frees + faults.locks == 0);
    CHECK(levelDb(sound, 0.25, 0.26) < levelDb(sound, 0.4, 1) - 10);
    CHECK(levelDb(sound, 0.4, 1) == Approx(-57).margin(0.5));
}
