#include "Files/Preset/Preset.h"
#include "Match/MatchRoom.h"
#include "Session/Loading.h"
#include "Session/Playing.h"
#include "Support/Catch.h"

using namespace tailfit;
using namespace tailfit::test;

namespace
{
Scene fixtureScene(const std::string& name)
{
    return sceneOf(loadPreset("Tests/Files/Fixtures/" + name + "-version-2.tailfit"));
}
} // namespace

TEST_CASE("A file that is opened after a setting plays without it, but with the user's edits")
{
    const auto session = sessionFor(sceneOf(loadFactoryPreset(*findFactoryRoom("Reverse Vocal"))));
    session->setControl(Control::tilt, 2);
    session->fit(madeMeasurement());
    session->waitUntilSettled();
    CHECK(session->controls() == Controls().set(Control::tilt, 2));
    CHECK(session->takeControlsBeforeLoad().value().isOn(Control::reverse));
}

TEST_CASE("What a match set goes with it, also after the project is reopened")
{
    auto matched = fixtureScene("blind-match").main;
    matched.preset = {placingControls()};
    Session saving, reopened;
    const auto trimmed = Controls().set(Control::output, -6);
    matched.preset->controls.set(Control::output, -2);
    saving.setScene(afterMatching(matched, {roomWithDecay(0.1), {}, trimmed}));
    REQUIRE(saving.control(Control::mix) == 1);
    REQUIRE(saving.controls().isOn(Control::direct));

    reopened.restoreState(*saving.saveState());
    for (const auto* session : {&saving, &reopened})
        CHECK(afterChoosing({roomWithDecay(0.1)}, session->scene()).controls == trimmed);
}

TEST_CASE("A preset's second room goes with it, and the user's stays")
{
    auto scene = fixtureScene("controls-and-partner");
    CHECK_FALSE(afterChoosing({roomWithDecay(0.1)}, scene).partner.room);
    scene.partner = roomWithDecay(0.2);
    CHECK(afterChoosing({roomWithDecay(0.1)}, scene).partner.room == scene.partner.room);
}

TEST_CASE("A cabinet plays fully wet unless the mix is locked, and the next room does not")
{
    const auto cabinet = fixtureScene(GENERATE("kept-filter", "modelled-filter"));
    Scene present{roomWithDecay(0.1)};
    const auto playing = afterChoosing(cabinet, present);
    CHECK(playing.controls[Control::mix] == 1);
    CHECK_FALSE(differsFromPreset(playing));
    CHECK(afterChoosing(present, playing).controls == Controls());

    const auto send = wetScene(roomWithDecay(0.1));
    CHECK(afterChoosing(present, afterChoosing(cabinet, send)).controls == send.controls);

    present.controls.set(Control::mixLock, 1);
    CHECK(afterChoosing(cabinet, present).controls == present.controls);
}
