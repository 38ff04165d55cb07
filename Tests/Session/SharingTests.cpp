#include "Files/Audio/AudioWriter.h"
#include "Files/Preset/FactoryRooms.h"
#include "Files/Preset/RoomText.h"
#include "Files/WholeFile.h"
#include "Head/Head.h"
#include "Session/Playing.h"
#include "Session/SavedState.h"
#include "Support/Catch.h"

#include <thread>

using namespace tailfit;
using namespace tailfit::test;

namespace
{
std::string releasedState(const std::string& name)
{
    return readFile("Tests/Session/Fixtures/state-" + name + ".json", 1 << 20);
}

std::string edited(std::string text, const std::string& old, const std::string& replacement)
{
    return text.replace(text.find(old), old.size(), replacement);
}

SavedState stateWithEverything()
{
    SavedState state{{fixtureRoom("kept-room"), fixtureRoom("kept-effect")}, "\n    \"head\": \""};
    state.head = std::make_shared<const Head>(builtInHead());
    return state;
}
} // namespace

TEST_CASE("State is the text that a preset would be, however often its rooms were encoded")
{
    const auto checkAgainstPreset = [](const SavedState& state)
    {
        const auto& scene = state.scene;
        auto preset =
            presetToJson(*scene.main.room, scene.partner.room.get(), scene.controls).dump();
        preset.resize(preset.rfind("\n}"));
        CHECK(encodeState(state).starts_with(preset + ",\n  \"plugin\": {\n    \"window\": "));
    };

    auto state = stateWithEverything();
    const auto first = encodeStateInPieces(state);
    checkAgainstPreset(state);
    state.scene.controls.set(Control::decay, 2);
    checkAgainstPreset(state);

    // Both rooms and the head are the very same text as before.
    const auto second = encodeStateInPieces(state);
    size_t numNewBytes = 0;
    for (const auto& piece : second.pieces)
        numNewBytes += std::ranges::count(first.pieces, piece) == 0 ? piece->size() : 0;
    CHECK(numNewBytes < 4000);

    const auto reopened = decodeState(second.joined());
    CHECK(reopened.head->packed == state.head->packed);
    CHECK((encodeState(reopened) == second.joined()));
    checkAgainstPreset(reopened);
    std::swap(state.scene.main, state.scene.partner);
    checkAgainstPreset(state);
    for (const auto* name : {"version-1", "kept-recording-version-2", "effect-version-2"})
        checkAgainstPreset(decodeState(releasedState(name)));
}

TEST_CASE("Sessions that restore one room share it and its head, for as long as one has it",
          "[storm]")
{
    auto state = stateWithEverything();
    std::array<std::string, 4> projects;
    for (auto& project : projects)
    {
        state.window += "wider";
        state.scene.controls.set(Control::size, state.scene.controls[Control::size] + 0.1f);
        project = encodeState(state);
    }
    state = {};

    std::weak_ptr<const Room> room;
    std::weak_ptr<const std::string> text;
    {
        std::array<Session, 4> sessions;
        std::vector<std::thread> threads;
        threads.reserve(sessions.size());
        for (size_t i = 0; i < sessions.size(); ++i)
            threads.emplace_back([&, i] { sessions[i].restoreState(projects[i]); });
        for (auto& thread : threads)
            thread.join();

        const auto first = sessions.front().status();
        room = first.main.room;
        text = sessions.front().saveStateInPieces()->pieces.at(1);
        REQUIRE((first.partner.room && first.head));
        for (size_t i = 0; i < sessions.size(); ++i)
        {
            CHECK(sessions[i].status().main.room == first.main.room);
            CHECK(sessions[i].status().partner.room == first.partner.room);
            CHECK(sessions[i].status().head == first.head);
            CHECK((*sessions[i].saveState() == projects[i]));
        }
    }
    CHECK(room.expired());
    CHECK(text.expired());
}

TEST_CASE("A factory room is one object, whether it is the default, a program or in a project")
{
    Session first, second, reopened;
    CHECK(first.scene().main.room == second.scene().main.room);
    reopened.restoreState(*first.saveState());
    CHECK(reopened.scene().main.room == first.scene().main.room);

    const auto* setting = findFactoryRoom("Gated Snare");
    for (auto* session : {&first, &second})
        session->chooseFactoryRoom(static_cast<size_t>(setting - factoryRooms().data()));
    CHECK(first.scene().main.room == second.scene().main.room);
    CHECK((presetText(*first.scene().main.room) == presetText(loadFactoryRoom(*setting))));
    CHECK(first.scene().main.preset.value().controls == factoryControls(*setting));
}

TEST_CASE("Rooms that differ in one digit, or in what migration makes of them, are not shared")
{
    const auto bytes = releasedState("morph-version-2");
    const auto held = decodeState(bytes).scene;
    CHECK(decodeState(edited(bytes, "\"seed\"", "\"shimmer\"")).scene.main.room == held.main.room);

    auto changed = bytes;
    auto& digit = changed.at(changed.find("\"t60\":0.") + 8);
    digit = digit == '1' ? '2' : '1';
    CHECK(decodeState(changed).scene.main.room != held.main.room);
    CHECK(decodeState(changed).scene.partner.room == held.partner.room);

    const auto withAttack = [&](const std::string& value)
    { return edited(bytes, "\"attack\"", "\"attack\": " + value + ", \"former\""); };
    const auto without = decodeState(withAttack("0")).scene.main.room;
    CHECK(without->attackMakeUp == 1);
    CHECK(decodeState(withAttack("50")).scene.main.room->attackMakeUp == 0);
    CHECK(decodeState(edited(bytes, "\"version\": 2", "\"version\": 3")).scene.main.room !=
          held.main.room);
}

TEST_CASE("State around a known room is checked as strictly, and read in any form")
{
    const auto bytes = encodeState({wetScene(roomWithDecay(0.1), {"seed=5"})});
    const auto held = decodeState(bytes);
    REQUIRE(splitDocument(bytes));
    for (const auto& damaged :
         {bytes + "}", bytes.substr(0, bytes.size() - 2), edited(bytes, "\"format\"", "\"info\""),
          edited(bytes, "\"plugin\"", "\"info\": {}, \"plugin\""),
          edited(bytes, "\"plugin\"", "\"controls\": {}, \"plugin\""),
          edited(bytes, "\"plugin\"", "\"partner\": {}, \"plugin\""),
          edited(bytes, "\"window\"", "\"head\": \"AAAA\", \"window\"")})
        CHECK_THROWS_AS(decodeState(damaged), Error);

    for (const auto& usable :
         {edited(bytes, "\"plugin\"", "/* \"partner\": { */ \"plugin\""),
          edited(bytes, "\"plugin\"", "\"partner\": null, \"plugin\""),
          edited(bytes, "\"controls\"", "\"\\u0063ontrols\""), "\xef\xbb\xbf" + bytes})
        CHECK((encodeState(decodeState(usable)) == bytes));
}

TEST_CASE("Restoring the state that plays reads nothing, draws nothing and leaves the tail")
{
    const TemporaryFolder folder;
    const auto path = folder / "room.wav";
    writeAudio(path, madeMeasurement().response);
    const auto ringing = [&]
    {
        auto session = sessionFor(wetScene(roomWithDecay(0.1)));
        session->loadFiles({{path}});
        session->setRoom(roomWithDecay(0.2), Slot::partner);
        session->setControl(Control::morph, 0.3f);
        session->waitUntilSettled();
        play(*session, impulses(0.05));
        return session;
    };
    const auto session = ringing(), untouched = ringing();
    const auto before = session->status();
    REQUIRE(before.main.take);
    std::filesystem::remove(path);

    session->restoreState(*session->saveState());
    CHECK(differenceDb(play(*untouched, silenceFor(0.2)), play(*session, silenceFor(0.2))) < -120);

    SavedState other{session->scene(), "wide"};
    other.scene.controls.set(Control::mix, 0.5f);
    session->restoreState(encodeState(other));
    session->waitUntilSettled();
    const auto after = session->status();
    CHECK(session->control(Control::mix) == 0.5f);
    CHECK(after.main.room == before.main.room);
    CHECK(after.partner.room == before.partner.room);
    CHECK(after.main.take == before.main.take);
    CHECK(after.response == before.response);
}

TEST_CASE("Sessions that restore one room read its measurement once")
{
    const TemporaryFolder folder;
    const auto path = folder / "room.wav";
    writeAudio(path, madeMeasurement().response);
    Session saving, first, second;
    saving.loadFiles({{path}});
    saving.waitUntilSettled();

    first.restoreState(*saving.saveState());
    first.waitUntilSettled();
    std::filesystem::remove(path);
    second.restoreState(*saving.saveState());
    REQUIRE(first.status().main.take);
    CHECK(second.status().main.take == first.status().main.take);
}
