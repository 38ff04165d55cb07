#include "Files/Preset/FactoryRooms.h"
#include "Plugin/Host.h"
#include "Support/Catch.h"

#include <thread>

using namespace tailfit;
using namespace tailfit::test;

TEST_CASE("Every control is an automatable parameter, and automation bounces repeatably")
{
    HostedPlugin plugin;
    for (const auto& info : controlTable())
    {
        const auto& parameter = plugin.parameter(info.control);
        CHECK(parameter.getName(100).toStdString() == info.name);
        CHECK(parameter.isAutomatable());
        CHECK(parameter.getCurrentValueAsText().toStdString() == info.toText(info.initial));
    }

    const auto bounce = [&]
    {
        plugin.restore({wetScene(roomWithDecay(0.15))});
        plugin.prepare(playingRate, 256, true);
        auto wet = silenceFor(0);
        for (int step = 0; step < 12; ++step)
        {
            plugin.set(Control::decay, 1 + 0.25f * static_cast<float>(step));
            wet = joined(std::move(wet), play(*plugin, whiteNoise(playingRate, 2, 0.03, 1)));
        }
        return joined(std::move(wet), play(*plugin, silenceFor(1)));
    };

    const auto first = bounce();
    CHECK(decaySecondsOf(first, 0.5) == Approx(0.15 * 3.75).epsilon(0.1));
    CHECK(bounce().channels == first.channels);
}

TEST_CASE("Programs are the factory rooms, and a new instance starts on the default hall")
{
    HostedPlugin plugin;
    const auto roomName = [&] { return decodeState(plugin.saved()).scene.main.room->info.name; };
    CHECK(roomName() == defaultFactoryRoom().name);
    REQUIRE(plugin->getNumPrograms() == 128);
    CHECK(plugin->getProgramName(2).toStdString() == factoryRooms()[1].name);

    plugin.restore({wetScene(roomWithDecay(0.1), {"mix=0.8"})});
    plugin->setCurrentProgram(2);
    runMessageLoop(20);
    CHECK(roomName() == factoryRooms()[1].name);
    CHECK(decodeState(plugin.saved()).scene.controls[Control::mix] == 0.8f);

    const auto* setting = findFactoryRoom("Gated Snare");
    plugin->setCurrentProgram(1 + static_cast<int>(setting - factoryRooms().data()));
    runMessageLoop(20);
    CHECK(roomName() == setting->name);
    CHECK(decodeState(plugin.saved()).scene.controls.isOn(Control::gate));

    // A restored room outlives the program that the host remembers.
    plugin.restore({fittedScene()});
    plugin.prepare(playingRate);
    play(*plugin, silenceFor(0.05));
    runMessageLoop(20);
    CHECK(roomName() == "Made room");
}

TEST_CASE("Automation of Program changes the room in a bounce, with no help from the controller")
{
    const auto* booth = findFactoryRoom("Vocal Booth");
    REQUIRE(booth != nullptr);
    HostedPlugin plugin;
    plugin.restore({wetScene(roomWithDecay(0.05))});
    plugin.prepare(playingRate, 256, true);
    play(*plugin, silenceFor(0.1));

    // Of a change on another thread, JUCE's host tells the controller only once its message loop
    // runs.
    const auto number = static_cast<float>(1 + (booth - factoryRooms().data()));
    for (auto* parameter : plugin->getParameters())
        if (parameter->getName(100) == "Program")
            std::thread([&] { parameter->setValue(number / 127); }).join();
    play(*plugin, silenceFor(0.3));

    const auto room = std::make_shared<const Room>(loadFactoryRoom(*booth));
    const auto expected = render(wetScene({room}), impulses(0.01));
    CHECK(differenceDb(expected, play(*plugin, impulses(expected.seconds()))) < -100);
}

TEST_CASE("A synced pre-delay follows the host's tempo")
{
    FixedTempo tempo(75);
    HostedPlugin plugin;
    plugin.restore({wetScene(roomWithDecay(0.1), {"predelay_sync=1/8"})});
    plugin->setPlayHead(&tempo);
    plugin.prepare(playingRate);

    const auto wet = play(*plugin, impulses(0.5));
    CHECK(levelDb(wet, 0, 0.4) < -200);
    CHECK(levelDb(wet, 0.4, 0.45) > -50);
}
