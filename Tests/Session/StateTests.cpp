#include "Dsp/Random.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/Preset/Preset.h"
#include "Files/WholeFile.h"
#include "Session/Playing.h"
#include "Session/SavedState.h"
#include "Support/Catch.h"

using namespace tailfit;
using namespace tailfit::test;

namespace
{
std::string firstVersionState()
{
    return readFile("Tests/Session/Fixtures/state-version-1.json", 1 << 20);
}

std::string withReplaced(std::string text, const std::string& old, const std::string& replacement)
{
    return text.replace(text.find(old), old.size(), replacement);
}
} // namespace

TEST_CASE("State keeps every control exactly, both rooms and the window's text")
{
    SavedState state{{roomWithDecay(0.2), roomWithDecay(0.5)}, "{\"size\": \"gro\xc3\x9f\"}"};
    state.scene.main.source = {
        {"/rooms/a L.wav", "/rooms/a R.wav"}, Layout::trueStereo, UINT64_MAX};
    state.scene.main.options = {Keep::nothing, FitMethod::exact};
    Random random(1);
    for (const auto& info : controlTable())
        state.scene.controls.set(info.control,
                                 info.fromPosition(static_cast<float>(random.uniform())));

    const auto bytes = encodeState(state);
    const auto restored = decodeState(bytes + std::string(7, '\0'));
    CHECK(restored.scene.controls == state.scene.controls);
    CHECK(restored.window == state.window);
    CHECK(restored.scene.main.source == state.scene.main.source);
    CHECK(restored.scene.main.options.method == FitMethod::exact);
    CHECK(presetText(*restored.scene.partner.room) == presetText(*state.scene.partner.room));
    CHECK(encodeState(restored) == bytes);
}

TEST_CASE("State of the first version still opens with its sound")
{
    const auto state = decodeState(firstVersionState());
    CHECK(state.scene.main.room->info.name == "Made room");
    CHECK(state.scene.main.options.keep == Keep::nothing);
    CHECK(state.scene.controls[Control::seed] == 7);
    CHECK(state.scene.controls[Control::preDelay] == 12.5f);
    CHECK(state.window == "wide");

    // The room decays in 0.3 s, and the decay control is at 1.5.
    CHECK(decaySecondsOf(render(state.scene, impulses(0.01))) == Approx(0.45).epsilon(0.05));
}

TEST_CASE("The window's choice of samples to keep is migrated from the first version")
{
    const auto state = withReplaced(firstVersionState(), "\"wide\"", R"("{\"modelledEarly\": 1}")");
    CHECK(decodeState(state).window == R"({"keep": 1})");
}

TEST_CASE("A project reopens with the same sound, and compares only with the same file")
{
    const TemporaryFolder folder;
    const auto path = folder / "room.wav";
    writeAudio(path, madeMeasurement().response);
    const auto saved = sessionFor(wetScene(roomWithDecay(0.1), {"seed=3"}));
    saved->loadFiles({{path}});
    const auto sound = play(*saved, impulses(0.6));

    const auto reopen = [&]
    {
        Session session;
        session.restoreState(*saved->saveState());
        session.player().prepare({playingRate});
        CHECK(play(session, impulses(0.6)).channels == sound.channels);
        CHECK(session.status().message.text.empty());
        return session.status().whyNoCompare();
    };

    CHECK(reopen().empty());
    writeAudio(path, madeMeasurement(0.3, playingRate, 2).response);
    CHECK_THAT(reopen(), ContainsSubstring("room.wav"));
    std::filesystem::remove(path);
    CHECK_THAT(reopen(), ContainsSubstring("room.wav"));
}

TEST_CASE("Saving in mid-fit keeps the last complete room")
{
    Session session;
    session.setRoom(roomWithDecay(0.1));
    const auto before = *session.saveState();
    session.fit(madeMeasurement(8, 48000));
    const auto during = *session.saveState();
    REQUIRE(session.status().fit.isBusy);
    CHECK(during == before);
}

TEST_CASE("Damaged state leaves the sound as it is, with a message, and is saved back")
{
    const auto good = firstVersionState();
    const auto session = sessionFor(wetScene(roomWithDecay(0.1)));
    const auto before = session->scene();

    for (const auto& bytes :
         {std::string(), std::string(100, '\0'), std::string("\xff\xfe\x01"), std::string("[1]"),
          good.substr(0, good.size() / 2), withReplaced(good, "tailfit", "other"),
          withReplaced(good, "\"wide\"", "[]"), withReplaced(good, "\"channels\"", "\"chunnels\"")})
    {
        session->post(Message::Kind::note, "");
        session->restoreState(bytes);
        CHECK_THAT(session->status().message.text, ContainsSubstring("damaged"));
        CHECK(*session->saveState() == bytes);
        CHECK(session->scene().main.room == before.main.room);
        CHECK(session->controls() == before.controls);
    }
    CHECK(levelDb(play(*session, impulses(0.1))) > -50);
}

TEST_CASE("State with bytes changed at random is refused or plays finite audio", "[slow]")
{
    const auto good = firstVersionState();
    const auto session = sessionFor(wetScene(roomWithDecay(0.1)));
    Random random(5);
    for (int trial = 0; trial < 40; ++trial)
    {
        auto bytes = good;
        for (int change = 0; change < 2; ++change)
            bytes[random.below(bytes.size())] = "0123456789-.\"{,\xff"[random.below(16)];
        session->restoreState(bytes);
        CHECK(std::isfinite(levelDb(play(*session, impulses(0.1)))));
    }
}

TEST_CASE("Newer state is saved back unharmed until another room is loaded")
{
    const auto newer = withReplaced(firstVersionState(), "\"version\": 1", "\"version\": 99");
    const auto session = sessionFor(wetScene(roomWithDecay(0.1)));
    session->restoreState(newer);
    session->setControl(Control::decay, 2);

    CHECK_THAT(session->status().message.text, ContainsSubstring("newer"));
    CHECK(levelDb(play(*session, impulses(0.1))) > -50);
    CHECK(*session->saveState() == newer);

    session->setRoom(roomWithDecay(0.2));
    CHECK(decodeState(*session->saveState()).scene.controls[Control::decay] == 2);
}

TEST_CASE("Controls that state lacks take their defaults, and unknown ones are passed over")
{
    const auto state = decodeState(withReplaced(firstVersionState(), "\"seed\"", "\"shimmer\""));
    CHECK(state.scene.controls[Control::seed] == infoOf(Control::seed).initial);
}

TEST_CASE("State is a preset, and a preset is state")
{
    const auto preset = parsePreset(firstVersionState());
    REQUIRE(preset.controls);
    const auto state = decodeState(presetText(preset));
    CHECK(state.scene.controls == *preset.controls);
    CHECK(state.scene.main.room->info.name == "Made room");
}
