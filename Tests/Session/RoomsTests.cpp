#include "Files/Audio/AudioWriter.h"
#include "Files/Preset/FactoryRooms.h"
#include "Files/WholeFile.h"
#include "Playback/ResponseMaker.h"
#include "Session/FitReporter.h"
#include "Session/Playing.h"
#include "Support/Catch.h"

#include <atomic>
#include <chrono>
#include <thread>

using namespace tailfit;
using namespace tailfit::test;

namespace
{
/** Plays in real-time mode, leaving all drawing to the reverb's own thread. */
bool comesToSoundLike(Session& session, const Signal& response)
{
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(60);
    while (std::chrono::steady_clock::now() < deadline)
    {
        if (differenceDb(response, play(session, impulses(response.seconds()), {})) < -90)
            return true;
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    return false;
}
} // namespace

TEST_CASE("A loaded file is fitted and takes over")
{
    const TemporaryFolder folder;
    writeAudio(folder / "Stone room.wav", madeMeasurement(0.4).response);

    std::atomic<int> numChanges = 0;
    Session session([&] { ++numChanges; });
    session.setScene(wetScene(roomWithDecay(0.1)));
    session.player().prepare({playingRate});
    const auto countBefore = session.changeCount();
    session.loadFiles({{folder / "Stone room.wav"}});

    // A bounce waits for the fit.
    CHECK(decaySecondsOf(play(session, impulses(1))) == Approx(0.4).epsilon(0.05));
    const auto status = session.status();
    CHECK(status.changeCount > countBefore);
    CHECK(numChanges == 2);
    CHECK_FALSE(status.fit.isBusy);
    CHECK(status.message.text.empty());
    CHECK(status.whyNoCompare().empty());
    CHECK(keptIn(*status.main.room) == Keep::early);

    session.refit({Keep::nothing});
    session.waitUntilSettled();
    CHECK(keptIn(*session.scene().main.room) == Keep::nothing);
    CHECK(session.scene().main.source == status.main.source);
}

TEST_CASE("A file that cannot be fitted leaves the room playing, and a message")
{
    const TemporaryFolder folder;
    writeFile(folder / "text.wav", "This is not audio.");
    writeAudio(folder / "silent.wav", silenceFor(0.2));
    const auto session = sessionFor(wetScene(roomWithDecay(0.1)));
    const auto before = play(*session, impulses(0.3));

    for (const auto* name : {"text.wav", "silent.wav", "missing.wav"})
    {
        session->loadFiles({{folder / name}});
        session->waitUntilSettled();
        const auto status = session->status();
        CHECK(status.message.kind == Message::Kind::error);
        CHECK_THAT(status.message.text, ContainsSubstring(name));
        CHECK_FALSE(status.fit.isBusy);
        CHECK(differenceDb(before, play(*session, impulses(0.3))) < -100);
    }

    session->refit({});
    CHECK_THAT(session->status().message.text, ContainsSubstring("preset"));
}

TEST_CASE("A room that cannot be drawn leaves the last one playing, and a message")
{
    const auto session = sessionFor(wetScene(roomWithDecay(0.1)));
    const auto before = play(*session, impulses(0.3));
    session->setRoom({std::make_shared<const Room>()});
    CHECK(differenceDb(before, play(*session, impulses(0.3))) < -100);
    CHECK_THAT(session->status().message.text, ContainsSubstring("could not be drawn"));
    CHECK_THROWS_AS(render(session->scene(), impulses(0.1)), Error);
}

TEST_CASE("A fitted room plays while it is checked, and only a finished fit changes the scene")
{
    SceneStore store({});
    const auto first = roomWithDecay(0.1);
    store.setRoom(first, Slot::main);
    FitReporter reporter(store);
    const auto ticket = reporter.begin({.name = "Made room"});
    LoadedRoom early;
    const auto play = [&](Room room)
    {
        early.room = std::make_shared<const Room>(std::move(room));
        reporter.playUnchecked(ticket, early);
    };
    const auto checked = importRoom(takeOf(madeMeasurement()), {}, {}, play);

    REQUIRE(early.room);
    CHECK((!early.room->fidelity.score && checked.fidelity.score));
    CHECK((makeResponse(*early.room).signal.channels == makeResponse(checked).signal.channels));
    CHECK(store.playedRequest().room == early.room);
    CHECK(store.scene().main.room == first.room);

    const auto edits = store.controls().editCount();
    reporter.cancel();
    reporter.playUnchecked(ticket, early);
    CHECK(store.playedRequest().room == first.room);
    CHECK(store.controls().editCount() > edits);
}

TEST_CASE("A fit gives way to a cancel, another room or another fit")
{
    const auto first = roomWithDecay(0.1), second = roomWithDecay(0.15);
    const auto session = sessionFor(wetScene(first));
    session->fit(madeMeasurement(8, 48000));
    REQUIRE(session->status().fit.isBusy);
    CHECK(session->status().fit.name == "Made room");

    SECTION("cancel")
    {
        session->cancelFit();
        CHECK_FALSE(session->status().fit.isBusy);
        session->waitUntilSettled();
        CHECK(session->scene().main.room == first.room);
    }
    SECTION("another room")
    {
        session->setRoom(second);
        session->waitUntilSettled();
        CHECK(session->scene().main.room == second.room);
    }
    SECTION("another fit")
    {
        session->fit(madeMeasurement());
        session->waitUntilSettled();
        CHECK(session->scene().main.room->model().sampleRate == playingRate);
        CHECK(session->scene().main.room != first.room);
    }
    CHECK(session->status().message.text.empty());
}

TEST_CASE("In playback the last position of a dragged control is the one that is heard")
{
    const auto session = sessionFor(wetScene(roomWithDecay(0.2)));
    for (int step = 1; step <= 40; ++step)
    {
        session->setControl(step % 3 == 0 ? Control::tilt : Control::decay,
                            1 + 0.02f * static_cast<float>(step));
        play(*session, silenceFor(0.005), {});
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    CHECK(comesToSoundLike(*session, render(session->scene(), impulses(0.01))));
}

TEST_CASE("Controls that the audio thread applies call for no new response")
{
    const auto session = sessionFor(wetScene(roomWithDecay(0.1)));
    const auto response = session->status().response;
    for (const auto control : {Control::mix, Control::preDelay, Control::width, Control::monoBass,
                               Control::morph, Control::compare, Control::duck})
        session->setControl(control, infoOf(control).maximum);
    session->waitUntilSettled();
    CHECK(session->status().response == response);
}

TEST_CASE("Compare plays the measurement at the model's loudness")
{
    const auto measurement = madeMeasurement(0.4);
    const auto session = sessionFor(wetScene(roomWithDecay(0.1)));
    CHECK_THAT(session->status().whyNoCompare(), ContainsSubstring("preset"));
    session->fit(measurement);
    const auto model = play(*session, impulses(1));
    session->setControl(Control::compare, 1);
    play(*session, silenceFor(0.2));
    const auto original = play(*session, impulses(1));
    CHECK(levelDb(original) == Approx(levelDb(model)).margin(0.5));

    // Late in the tail, it is the file's own samples and the model is not.
    const auto likeness = [&](const Signal& wet)
    {
        const auto* file = &measurement.response.signal.channels[0][toSamples(0.204, playingRate)];
        const auto* played = &wet.channels[0][toSamples(0.2, playingRate)];
        double both = 0, fileEnergy = 0, playedEnergy = 0;
        for (size_t n = 0; n < 2000; ++n)
        {
            both += file[n] * played[n];
            fileEnergy += square(file[n]);
            playedEnergy += square(played[n]);
        }
        return both / std::sqrt(fileEnergy * playedEnergy);
    };
    CHECK(likeness(original) > 0.99);
    CHECK(likeness(model) < 0.2);
}

TEST_CASE("Morph moves from the room to its partner")
{
    auto scene = wetScene(roomWithDecay(0.15), {"morph=0.5"});
    const auto alone = render(scene, impulses(0.01));
    scene.partner = roomWithDecay(0.6);
    CHECK(decaySecondsOf(render(scene, impulses(0.01))) == Approx(0.3).epsilon(0.1));

    scene.controls.set(Control::morph, 0);
    CHECK(render(scene, impulses(0.01)).channels == alone.channels);
    scene.controls.set(Control::morph, 1);
    CHECK(differenceDb(render(wetScene(scene.partner), impulses(0.01)),
                       render(scene, impulses(0.01))) < -100);
}

TEST_CASE("A new reverb has the default hall, and factory rooms can be chosen by number")
{
    REQUIRE(factoryRooms().size() > 1);
    Session session;
    const auto tailBeforeLoading = session.player().tailSeconds();
    session.waitUntilSettled();
    CHECK(session.player().tailSeconds() <= tailBeforeLoading);
    CHECK(session.status().main.room->info.name == defaultFactoryRoom().name);
    CHECK(session.status().response == nullptr);

    session.chooseFactoryRoom(1);
    session.chooseFactoryRoom(factoryRooms().size());
    CHECK(session.chosenFactoryRoom() == size_t{1});
    CHECK(session.scene().main.room->info.name == factoryRooms()[1].name);

    session.setRoom(roomWithDecay(0.1));
    CHECK_FALSE(session.chosenFactoryRoom());
}
