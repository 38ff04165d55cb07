#include "Files/AudioReader.h"
#include "Files/AudioWriter.h"
#include "Files/FactoryRooms.h"
#include "Files/Preset.h"
#include "Plugin/Host.h"
#include "Support/Catch.h"

#include <thread>

using namespace tailfit;
using namespace tailfit::test;

namespace
{
/** Fitted once, and rounded as state rounds it. */
Scene fittedScene()
{
    static const auto state = encodeState(
        {wetScene({std::make_shared<const RoomModel>(fitRoom(madeMeasurement(0.3, 48000)))},
                  {"seed=4", "decay=1.25"})});
    return decodeState(state).scene;
}

double errorAgainstRenderDb(HostedPlugin& plugin, const Scene& scene, double sampleRate,
                            size_t blockSize = 256)
{
    const auto expected = render(scene, impulses(0.01, 2, sampleRate));
    return differenceDb(expected,
                        play(*plugin, impulses(expected.seconds(), 2, sampleRate), blockSize));
}

void runMessageLoop(int milliseconds)
{
    juce::MessageManager::getInstance()->runDispatchLoopUntil(milliseconds);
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

    const auto room = std::make_shared<const RoomModel>(loadPreset(folder / "room.tailfit").room);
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

TEST_CASE("Damaged or newer state leaves a working plugin, and newer state is saved back")
{
    const auto scene = fittedScene();
    const auto good = encodeState({scene});
    HostedPlugin plugin;
    plugin.restore(good);
    plugin.prepare(playingRate);

    plugin.restore(good.substr(0, good.size() / 2));
    CHECK(errorAgainstRenderDb(plugin, scene, playingRate) < -110);
    CHECK(plugin.saved() == good);

    const std::string newer = R"({"format": "tailfit", "version": 2, "rooms": ["unknown"]})";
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
    const auto roomName = [&] { return decodeState(plugin.saved()).scene.main.model->info.name; };
    CHECK(roomName() == defaultFactoryRoom().name);
    REQUIRE(static_cast<size_t>(plugin->getNumPrograms()) == 1 + factoryRooms().size());
    CHECK(plugin->getProgramName(2).toStdString() == factoryRooms()[1].name);

    plugin->setCurrentProgram(2);
    runMessageLoop(20);
    CHECK(roomName() == factoryRooms()[1].name);

    // A restored room outlives the program that the host remembers.
    plugin.restore({fittedScene()});
    plugin.prepare(playingRate);
    play(*plugin, silenceFor(0.05));
    runMessageLoop(20);
    CHECK(roomName() == "Made room");
}

TEST_CASE("Surround and Ambisonic buses have their channels in the right order")
{
    using Set = juce::AudioChannelSet;
    const auto scene = decodeState(encodeState({wetScene(roomWithDecay(0.1), {"mix=0.5"})})).scene;

    // For each of JUCE's channels, the one of a WAV file.
    const auto check = [&](const Set& bus, Layout layout, std::vector<size_t> order)
    {
        HostedPlugin plugin;
        REQUIRE(plugin->setBusesLayout({{Set::stereo()}, {bus}}));
        plugin.restore({scene});
        plugin.prepare(playingRate);

        const auto expected = render(scene, impulses(0.01), layout);
        auto reordered = expected;
        for (size_t c = 0; c < order.size(); ++c)
            reordered.channels[c] = expected.channels[order[c]];
        CAPTURE(layoutName(layout));
        CHECK(differenceDb(reordered, play(*plugin, impulses(0.3, expected.numChannels()))) < -110);
    };

    check(Set::quadraphonic(), Layout::quad, {});
    check(Set::create5point1(), Layout::surround51, {});
    check(Set::create7point1(), Layout::surround71, {0, 1, 2, 3, 6, 7, 4, 5});
    check(Set::create7point1point4(), Layout::surround714, {0, 1, 2, 3, 6, 7, 8, 9, 10, 11, 4, 5});
    check(Set::ambisonic(1), Layout::ambix1, {});
    check(Set::ambisonic(2), Layout::ambix2, {});
    check(Set::ambisonic(3), Layout::ambix3, {});
}

TEST_CASE("A fit in a host ends with the new room")
{
    const TemporaryFolder folder;
    writeAudio(folder / "short.wav", madeMeasurement(0.4).response);
    HostedPlugin plugin;
    plugin.restore({wetScene(roomWithDecay(0.1)), "", {folder / "short.wav"}});
    plugin.prepare(playingRate, 256, true);
    CHECK(decaySecondsOf(play(*plugin, impulses(1))) == Approx(0.4).epsilon(0.05));
    CHECK(decodeState(plugin.saved()).scene.main.model->info.name == "short");
}

TEST_CASE("In mid-fit the plugin can save, open and close its window, and be removed")
{
    const TemporaryFolder folder;
    writeAudio(folder / "long.wav", madeMeasurement(20, 96000).response);
    const auto scene = fittedScene();

    HostedPlugin plugin;
    plugin.restore({scene, "", {folder / "long.wav"}});
    plugin.prepare(playingRate);
    CHECK(errorAgainstRenderDb(plugin, scene, playingRate) < -110);

    if (juce::Desktop::getInstance().getDisplays().getPrimaryDisplay() == nullptr)
        WARN("Skipped the window: there is no display.");
    else
    {
        const std::unique_ptr<juce::AudioProcessorEditor> window(plugin->createEditorIfNeeded());
        REQUIRE(window != nullptr);
        window->addToDesktop(0);
        window->setVisible(true);
        runMessageLoop(50);
    }

    // That the old room is still the one saved shows that the fit has not ended.
    CHECK(presetText(*decodeState(plugin.saved()).scene.main.model) ==
          presetText(*scene.main.model));
}
