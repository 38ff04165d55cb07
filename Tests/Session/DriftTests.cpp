#include "Session/Playing.h"
#include "Support/Catch.h"

using namespace tailfit;
using namespace tailfit::test;

namespace
{
/** The response to an impulse every so often, for twelve seconds: more than two draws. */
std::vector<Signal> successiveResponses(const Scene& scene)
{
    const auto session = sessionFor(scene);
    std::vector<Signal> responses(12);
    for (auto& response : responses)
        response = play(*session, impulses(1), bouncing, 4000);
    return responses;
}

LoadedRoom roomToDrift(bool isFitted)
{
    if (!isFitted)
        return roomWithDecay(0.6);
    return asLoaded(importRoom(madeMeasurement(0.6)));
}
} // namespace

TEST_CASE("Drift keeps the level, the balance and the decay time, and never repeats", "[slow]")
{
    const auto isFitted = GENERATE(false, true);
    const auto responses = successiveResponses(wetScene(roomToDrift(isFitted), {"drift=1"}));
    const auto& first = responses.front();

    for (size_t i = 1; i < responses.size(); ++i)
    {
        // A response's energy is its gain on white noise.
        CAPTURE(isFitted, i);
        CHECK(levelDb(responses[i]) == Approx(levelDb(first)).margin(0.5));
        CHECK(levelDb(responses[i], 0.12) == Approx(levelDb(first, 0.12)).margin(0.75));
        CHECK(decaySecondsOf(responses[i]) == Approx(decaySecondsOf(first)).epsilon(0.03));

        for (size_t earlier = 0; earlier < i; ++earlier)
            CHECK(differenceDb(responses[earlier], responses[i]) > -30);
    }
}

TEST_CASE("Drift leaves a tone's pitch alone", "[slow]")
{
    const auto scene = wetScene(roomWithDecay(0.3), {"drift=1"});
    CHECK(clickDb(play(*sessionFor(scene), tone(1000, 7), bouncing, 4000), 1000, 1) < -60);
}

TEST_CASE("With drift off the room is static, and is the seed's own draw again", "[slow]")
{
    const auto scene = wetScene(roomWithDecay(0.3));
    const auto responses = successiveResponses(scene);
    CHECK(differenceDb(responses.front(), responses.back()) < -110);

    const auto session = sessionFor(scene);
    session->setControl(Control::drift, 1);
    play(*session, silenceFor(6));
    CHECK(differenceDb(responses.front(), play(*session, impulses(1))) > -20);
    session->setControl(Control::drift, 0);
    play(*session, silenceFor(0.2));
    CHECK(differenceDb(responses.front(), play(*session, impulses(1))) < -100);
}

TEST_CASE("An edit does not wait for a slow drift")
{
    const auto session = sessionFor(wetScene(roomWithDecay(0.2), {"drift=0.1"}));
    play(*session, whiteNoise(playingRate, 2, 0.5, 1));
    session->setControl(Control::early, -60);
    session->setControl(Control::tail, -60);
    CHECK(levelDb(play(*session, whiteNoise(playingRate, 2, 0.3, 2)), 0.2) < -100);
}
