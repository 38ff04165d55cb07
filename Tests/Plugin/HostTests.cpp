#include "Files/Audio/AudioReader.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/Preset/Preset.h"
#include "Files/WholeFile.h"
#include "Plugin/Host.h"
#include "Support/Catch.h"

#include <thread>

using namespace tailfit;
using namespace tailfit::test;

namespace
{
double errorAgainstRenderDb(HostedPlugin& plugin, const Scene& scene, double sampleRate,
                            size_t blockSize = 256)
{
    const auto expected = render(scene, impulses(0.01, 2, sampleRate));
    return differenceDb(expected,
                        play(*plugin, impulses(expected.seconds(), 2, sampleRate), blockSize));
}
} // namespace

TEST_CASE("The VST3 with a restored room matches tailfit render")
{
    const TemporaryFolder folder;
    const auto inFolder = [&](const char* name) { return juce::String((folder / name).string()); };
    auto dry = decayingNoise(48000, 2, 0.4, 0.5, 9);
    writeAudio(folder / "room.wav", madeMeasurement(0.3, 48000).response);
    writeAudio(folder / "dry.wav", dry);
    outputOf({TAILFIT_PROGRAM, "fit", inFolder("room.wav"), "-o", inFolder("room.tailfit")});
    outputOf({TAILFIT_PROGRAM, "render", inFolder("room.tailfit"), inFolder("dry.wav"), "-o",
              inFolder("wet.wav"), "--seed", "3", "--set", "mix=0.6", "--set", "decay=1.5", "--set",
              "predelay=20"});
    const auto rendered = readAudio(folder / "wet.wav");

    const auto room = std::make_shared<const Room>(loadPreset(folder / "room.tailfit").room);
    HostedPlugin plugin;
    plugin.restore({wetScene({room}, {"seed=3", "mix=0.6", "decay=1.5", "predelay=20"})});
    for (const auto isOffline : {false, true})
    {
        plugin.prepare(48000, 192, isOffline);
        const auto tail = silenceFor(plugin->getTailLengthSeconds(), 2, 48000);
        const auto played = play(*plugin, joined(dry, tail), 192);
        CHECK(played.numSamples() == rendered.numSamples());
        CHECK(differenceDb(rendered, played) < -120);
    }
}

TEST_CASE("State restores before or after preparing, at another rate and on any thread")
{
    const auto scene = fittedScene();
    HostedPlugin plugin;

    SECTION("before")
    {
        plugin.restore({scene});
        plugin.prepare(44100);
    }
    SECTION("after")
    {
        plugin.prepare(44100);
        plugin.restore({scene});
    }
    SECTION("on another thread")
    {
        plugin.prepare(44100);
        std::atomic<bool> isDone = false;
        std::thread other(
            [&]
            {
                plugin.restore({scene});
                isDone = true;
            });
        while (!isDone)
            runMessageLoop(5);
        other.join();
    }

    CHECK(errorAgainstRenderDb(plugin, scene, 44100) < -120);
    CHECK(plugin.parameter(Control::decay).getCurrentValueAsText() == "1.25 x");
    CHECK(plugin.saved() == encodeState({scene}));
}

TEST_CASE("A project of the first version opens with its sound and every one of its controls")
{
    const auto state = readFile("Tests/Session/Fixtures/state-version-1.json", 1 << 20);
    HostedPlugin plugin;
    plugin.restore(state);
    plugin.prepare(playingRate);
    CHECK(errorAgainstRenderDb(plugin, decodeState(state).scene, playingRate) < -120);

    // Hosts tie automation to these ids.
    const auto then = juce::JSON::parse(state)["controls"];
    const auto now = juce::JSON::parse(plugin.saved())["controls"];
    REQUIRE(then.isObject());
    for (const auto& [id, value] : then.getDynamicObject()->getProperties())
    {
        CAPTURE(id.toString());
        CHECK(now[id].toString() == value.toString());
    }
}

TEST_CASE("Damaged or newer state leaves a working plugin, and is saved back")
{
    const auto scene = fittedScene();
    const auto good = encodeState({scene});
    HostedPlugin plugin;
    plugin.restore(good);
    plugin.prepare(playingRate);

    plugin.restore(good.substr(0, good.size() / 2));
    CHECK(errorAgainstRenderDb(plugin, scene, playingRate) < -110);
    CHECK(plugin.saved() == good.substr(0, good.size() / 2));

    const std::string newer = R"({"format": "tailfit", "version": 99, "rooms": ["unknown"]})";
    plugin.restore(newer);
    CHECK(errorAgainstRenderDb(plugin, scene, playingRate) < -110);
    CHECK(plugin.saved() == newer);
}

TEST_CASE("Loudness is the same at every rate, and rate and block size may change in mid-play")
{
    HostedPlugin plugin;
    plugin.restore({fittedScene()});

    std::vector<double> firstGainsDb;
    for (const auto& [rate, blockSize] :
         {std::pair{44100, 512}, {48000, 37}, {88200, 4096}, {96000, 64}, {192000, 1000}})
    {
        plugin.prepare(rate, blockSize);
        const auto response = play(*plugin, impulses(0.7, 2, rate), static_cast<size_t>(blockSize));
        play(*plugin, whiteNoise(rate, 2, 0.05, 1), static_cast<size_t>(blockSize));

        auto gainsDb = octaveLevelsDb(response, 0, 0.7);
        for (auto& db : gainsDb)
            db += 2 * powerToDb(rate); // An impulse's power density falls with the rate squared.
        if (firstGainsDb.empty())
            firstGainsDb = gainsDb;
        for (size_t octave = 0; octave < gainsDb.size(); ++octave)
            CHECK(gainsDb[octave] == Approx(firstGainsDb[octave]).margin(0.05));
    }
}

TEST_CASE("A block may be larger than the VST3 was prepared for")
{
    const auto scene = fittedScene();
    const auto dry = whiteNoise(playingRate, 2, 0.5, 1);
    HostedPlugin plugin;
    plugin.restore({scene});
    plugin.prepare(playingRate, 512);
    const auto expected = play(*plugin, dry, 512);

    for (const auto& [prepared, sent] : {std::pair{512, 513}, {512, 1024}, {512, 20000}, {1, 300}})
    {
        CAPTURE(prepared, sent);
        plugin.prepare(playingRate, prepared);
        CHECK(differenceDb(expected, play(*plugin, dry, static_cast<size_t>(sent))) < -120);
    }
}

TEST_CASE("Latency is zero, the tail is truthful, reset clears it and bypass ramps")
{
    HostedPlugin plugin;
    plugin.restore({wetScene(roomWithDecay(0.3), {"mix=0.5", "predelay=100"})});
    plugin.prepare(playingRate);
    const auto tailSeconds = plugin->getTailLengthSeconds();

    const auto response = play(*plugin, impulses(tailSeconds + 0.2));
    CHECK(plugin->getLatencySamples() == 0);
    CHECK(response.channels[0][0] == Approx(std::sqrt(0.5)));
    CHECK(levelDb(response, tailSeconds) < levelDb(response) - 100);
    CHECK(levelDb(response, 0.8 * tailSeconds) > levelDb(response) - 110);

    play(*plugin, whiteNoise(playingRate, 2, 0.2, 1));
    plugin->reset();
    CHECK(levelDb(play(*plugin, silenceFor(0.3))) < -200);

    REQUIRE(plugin->getBypassParameter() == &plugin.parameter(Control::bypass));
    const auto dry = tone(250, 0.8);
    auto output = play(*plugin, dry);
    plugin.set(Control::bypass, 1);
    output = joined(std::move(output), play(*plugin, dry));
    CHECK(clickDb(output, 250, 0.7) < -45);
    CHECK(play(*plugin, dry).channels == dry.channels);
}

TEST_CASE("A fit in a host ends with the new room")
{
    const TemporaryFolder folder;
    writeAudio(folder / "short.wav", madeMeasurement(0.4).response);
    HostedPlugin plugin;
    plugin.restore({wetScene(roomWithDecay(0.1)), "", {folder / "short.wav"}});
    plugin.prepare(playingRate, 256, true);
    CHECK(decaySecondsOf(play(*plugin, impulses(1))) == Approx(0.4).epsilon(0.05));
    CHECK(decodeState(plugin.saved()).scene.main.room->info.name == "short");
}

TEST_CASE("In mid-fit the plugin can save, open and close its window, and be removed")
{
    // Fitting this takes seconds, and many times the work of all that follows it.
    const TemporaryFolder folder;
    writeAudio(folder / "long.wav", madeMeasurement(20, 96000).response);
    const auto scene = fittedScene();

    HostedPlugin plugin;
    plugin.prepare(playingRate);
    plugin.restore({scene, "", {folder / "long.wav"}});
    CHECK(plugin.saved() == encodeState({scene}));
    CHECK(errorAgainstRenderDb(plugin, scene, playingRate) < -110);

    REQUIRE(juce::Desktop::getInstance().getDisplays().getPrimaryDisplay() != nullptr);
    for (int opening = 0; opening < 2; ++opening)
    {
        const std::unique_ptr<juce::AudioProcessorEditor> window(plugin->createEditorIfNeeded());
        REQUIRE(window != nullptr);
        window->addToDesktop(0);
        window->setVisible(true);
        runMessageLoop(50);
    }
    CHECK(levelDb(play(*plugin, impulses(0.1))) > -80);
}
