#include "Files/Preset/FactoryRooms.h"
#include "Files/WholeFile.h"
#include "Head/Head.h"
#include "Session/Playing.h"
#include "Support/Catch.h"
#include "Support/RealTimeWatch.h"

namespace tailfit::test
{
TEST_CASE("A project reopens with its head when the file is gone")
{
    const TemporaryFolder folder;
    writeFile(folder / "mine.sofa", readFile("Tests/Head/Fixtures/ring.sofa", 1 << 20));
    const auto session = sessionFor(wetScene(roomWithDecay(0.2), {"binaural=1"}));
    const auto builtIn = play(*session, impulses(0.3));

    session->setControl(Control::binaural, 0);
    session->loadFiles({{folder / "mine.sofa"}});
    session->waitUntilSettled();
    CHECK(session->control(Control::binaural) == 1);
    session->player().reset();
    const auto own = play(*session, impulses(0.3));
    CHECK(differenceDb(builtIn, own) > -20);

    std::filesystem::remove(folder / "mine.sofa");
    const auto reopened = sessionFor(wetScene(roomWithDecay(0.5)));
    reopened->restoreState(*session->saveState());
    REQUIRE(reopened->status().head != nullptr);
    CHECK(reopened->status().head->name == "mine");
    CHECK(differenceDb(own, play(*reopened, impulses(0.3))) < -60);

    reopened->useBuiltInHead();
    reopened->player().reset();
    CHECK(differenceDb(builtIn, play(*reopened, impulses(0.3))) < -60);
}

TEST_CASE("The head stays through programs and rooms, and a wrong file leaves it")
{
    const auto session = sessionFor(wetScene(roomWithDecay(0.2)));
    session->loadHead("Tests/Head/Fixtures/ring.sofa");
    session->waitUntilSettled();
    const auto head = session->status().head;
    REQUIRE(head != nullptr);

    session->chooseFactoryRoom(factoryRooms().size() - 1);
    session->loadFiles({{"Tests/Head/Fixtures/room.sofa"}});
    session->waitUntilSettled();
    CAPTURE(session->status().message.text);
    CHECK(session->status().main.room->info.name == "room");
    CHECK(session->status().main.room->isBinaural);

    session->loadHead("Tests/Head/Fixtures/room.sofa");
    session->waitUntilSettled();
    CHECK_THAT(session->status().message.text, ContainsSubstring("holds a room's"));
    CHECK(session->status().head == head);
    CHECK(session->control(Control::binaural) == 1);
}

TEST_CASE("A surround bus reaches a stereo one through the head")
{
    const auto session = sessionFor(wetScene(roomWithDecay(0.2), {"mix=0.3"}),
                                    {playingRate, Layout::surround51, Layout::stereo});
    auto input = silenceFor(0.3, 6);
    input.channels[5] = tone(3000, 0.3).channels[0];
    const auto ears = play(*session, input);
    CHECK(levelDb(channelOf(ears, 1)) > levelDb(channelOf(ears, 0)) + 3);
    CHECK(session->status().response->signal.numChannels() == 4);
}

TEST_CASE("A head turns and changes with no allocation, free or lock in the callback", "[realtime]")
{
    if (RealTimeWatch::skipIfUnavailable())
        return;

    const auto session = sessionFor(wetScene(roomWithDecay(0.2), {"mix=0.5"}),
                                    {playingRate, Layout::surround51, Layout::stereo});
    RealTimeFaults faults;
    for (const auto turn : {0.0f, 90.0f, -90.0f})
    {
        session->setControl(Control::micTurn, turn);
        if (turn < 0)
            session->loadHead("Tests/Head/Fixtures/ring.sofa");
        session->waitUntilSettled();

        auto sound = silenceFor(0.4, 6);
        sound.channels[2] = tone(3000, 0.4).channels[0];
        forEachBlock(sound, 100,
                     [&](float* const* channels, size_t, size_t count)
                     {
                         const RealTimeWatch watch(faults);
                         session->player().process(channels, channels, count);
                     });
        const auto rightwardsDb =
            levelDb(channelOf(sound, 1), 0.3) - levelDb(channelOf(sound, 0), 0.3);
        CHECK((turn == 0 || rightwardsDb * turn > 0));
    }
    CHECK(faults.allocations + faults.frees + faults.locks == 0);
}
} // namespace tailfit::test
