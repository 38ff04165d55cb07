#include "Design/Designer.h"
#include "Files/Preset/FactoryRooms.h"
#include "Files/Preset/Preset.h"
#include "Files/WholeFile.h"
#include "Model/RoomParts.h"
#include "Session/SavedState.h"
#include "Space/SpaceFixtures.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
/** What the release that wrote version 1 played for a fixture, in stereo. */
struct ReleasedSound
{
    std::string path;
    double levelDb;

    /** Octaves from 250 Hz to 1 kHz. */
    std::array<double, 3> levelsDb, t30Seconds;
};

std::string fixtureText(const std::string& path)
{
    return readFile(path, 1 << 20);
}
} // namespace

TEST_CASE("Version 1 keeps its level and its decay, also after it is saved again")
{
    const auto released =
        GENERATE(ReleasedSound{"Tests/Files/Fixtures/demo-room-version-1.tailfit",
                               -1.06,
                               {-15.43, -12.77, -10.9},
                               {2.099, 1.928, 1.875}},
                 ReleasedSound{"Tests/Session/Fixtures/state-version-1.json",
                               -2.94,
                               {-13.92, -13.77, -10.51},
                               {0.482, 0.458, 0.468}},
                 ReleasedSound{"Tests/Files/Fixtures/every-member-version-1.tailfit",
                               -4.07,
                               {-14.16, -10.62, -8.78},
                               {0.243, 0.242, 0.25}});
    const auto first = fixtureText(released.path);
    for (const auto& text :
         {first, presetText(parsePreset(first)), encodeState(decodeState(first))})
    {
        const auto scene = decodeState(text).scene;
        const auto played =
            ResponseMaker().make(requestFor(scene, {Layout::stereo, 48000, true})).signal;

        CAPTURE(released.path);
        auto both = played.channels[0];
        both.insert(both.end(), played.channels[1].begin(), played.channels[1].end());
        CHECK(energyDbOf(both) == Approx(released.levelDb).margin(0.25));
        const auto t30s = octaveT30s(played);
        for (size_t octave = 0; octave < released.levelsDb.size(); ++octave)
        {
            const auto band = FilterBand::octave(octaveCentreHz(octave + 3));
            CHECK(bandEnergyDbOf(both, band) == Approx(released.levelsDb[octave]).margin(0.75));
            CHECK(t30s[octave] == Approx(released.t30Seconds[octave]).epsilon(0.05));
        }
    }
}

TEST_CASE("Every member that version 2 added is read, and survives being written")
{
    auto text = fixtureText("Tests/Files/Fixtures/echoes-version-2.tailfit");
    for (const auto& room :
         {parsePreset(text).room, parsePreset(presetText(parsePreset(text))).room})
    {
        CHECK(room.levelling == Levelling::balanced);
        const auto& echo = room.model().channels.at(0).echoes.at(0);
        CHECK((echo.seconds == 0.125 && echo.widthSeconds == 0.003 && echo.heightsDb[4] == 9.5f));
        const auto& pulse = room.model().channels[0].reflections.at(0).pulses.at(1);
        CHECK((pulse.delaySeconds == 0.0005 && pulse.gain == -0.75));
    }

    // Version 1 ignored a member of this name, and its level must not change.
    const std::string version = "\"version\": 2";
    text.replace(text.find(version), version.size(), "\"version\": 1");
    CHECK(parsePreset(text).room.levelling == Levelling::gain);
}

TEST_CASE("Controls of version 2 keep their routing, and their loudness at any distance")
{
    const auto preset = fixtureText("Tests/Files/Fixtures/modelled-version-2.tailfit");
    const auto withControls = [&](const std::string& members)
    { return parsePreset("{\"controls\": {" + members + "}," + preset.substr(1)); };
    CHECK_FALSE(withControls("").controls->isOn(Control::trueStereo));
    CHECK((*withControls(R"("true_stereo": true)").controls)[Control::trueStereo] ==
          trueStereoPaths);

    const auto levelDbOf = [](const Preset& stored)
    {
        const auto played =
            makeResponse(stored.room, *stored.controls, {Layout::mono, 16000, true});
        return energyDbOf(played.signal.channels[0]);
    };
    // The tail moves as a whole, and keeps its level.
    for (const std::string distance : {"0.25", "4"})
    {
        const auto stored = withControls(R"("early": "off", "distance": )" + distance);
        CHECK(parsePreset(presetText(stored)).room.distanceCues == 0);
        CHECK(levelDbOf(stored) ==
              Approx(levelDbOf(withControls(R"("early": "off")"))).margin(1.5));
    }
    CHECK(withControls("").room.distanceCues == 1);
}

TEST_CASE("Version 2 keeps the level that Attack left it, also after it is saved again")
{
    const auto room = fixtureText("Tests/Files/Fixtures/modelled-version-2.tailfit").substr(1);
    const auto played = [](const std::string& text)
    {
        return ResponseMaker()
            .make(requestFor(decodeState(text).scene, {Layout::mono, 8000, true}))
            .signal;
    };

    // Its tail after the fade was that of the room without Attack.
    const auto plain = R"({"controls": {"attack": 0},)" + room;
    const auto faded = R"({"controls": {"attack": "0.2 s"},)" + room;
    for (const auto& text :
         {faded, presetText(parsePreset(faded)), encodeState(decodeState(faded))})
        CHECK(energyDbOf(partOf(played(text), 0, 0.2)) ==
              Approx(energyDbOf(partOf(played(plain), 0, 0.2))).margin(0.01));
    CHECK(parsePreset(plain).room.attackMakeUp == 1);
}

TEST_CASE(
    "Each new room and each factory setting has a noise of its own, and a stored room keeps its")
{
    const auto noiseOf = [](const Room& room) {
        return makeResponse(room, Controls(), {Layout::mono, 8000}).signal;
    };
    const auto likeness = [&](const Room& a, const Room& b)
    {
        const auto x = noiseOf(a), y = noiseOf(b);
        return std::abs(correlationOf(partOf(x, 0, 0.1, 0.4), partOf(y, 0, 0.1, 0.4)));
    };

    const auto first = designRoom({.t60Seconds = 0.8}), second = designRoom({.t60Seconds = 0.9});
    CHECK(likeness(first, second) < 0.15);
    CHECK(likeness(designRoom({.size = {10, 6.6, 3}, .t60Seconds = 0.8}),
                   designRoom({.size = {14, 4.7, 3}, .t60Seconds = 0.8})) < 0.15);
    CHECK(likeness(first, parsePreset(presetText(first)).room) > 0.99);
    CHECK(likeness(loadFactoryRoom(*findFactoryRoom("Gated Snare")),
                   loadFactoryRoom(*findFactoryRoom("Big Ballad Snare"))) < 0.15);

    CHECK(likeness(unsalted(first), unsalted(second)) > 0.5);
    CHECK(loadPreset("Tests/Files/Fixtures/modelled-version-2.tailfit").room.salt == 0);
}
} // namespace tailfit::test
