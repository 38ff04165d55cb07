// What must survive the closing of a project, a window or the app.

#include "Dsp/Random.h"
#include "Editor/State/Export.h"
#include "Editor/State/PresetLibrary.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/Preset/FactoryRooms.h"
#include "Files/Preset/UserPresets.h"
#include "Model/LoadRules.h"
#include "Plugin/Host.h"
#include "Plugin/Processor.h"
#include "Support/Catch.h"

#include <thread>

#ifndef _WIN32
#include "Support/ScopedVariable.h"
#endif

using namespace tailfit;
using namespace tailfit::test;

TEST_CASE("A project with Compare on plays its measurement again, or warns that it is gone")
{
    const TemporaryFolder folder;
    writeAudio(folder / "crypt.wav", madeMeasurement(0.2).response);
    const auto bounce = [](HostedPlugin& plugin, const std::string& state)
    {
        plugin.restore(state);
        plugin.prepare(playingRate, 256, true);
        return play(*plugin, impulses(0.3));
    };

    std::optional<HostedPlugin> plugin(std::in_place);
    const auto measured = bounce(
        *plugin,
        encodeState({wetScene(roomWithDecay(0.1), {"compare=on"}), "", {folder / "crypt.wav"}}));
    const auto comparing = plugin->saved();
    auto notComparing = decodeState(comparing);
    notComparing.scene.controls.set(Control::compare, 0);

    // Only the window shows a message, and a host cannot read that.
    const auto messageAfter = [](const std::string& state)
    {
        Processor processor;
        processor.setStateInformation(state.data(), static_cast<int>(state.size()));
        processor.session().waitUntilSettled();
        return processor.session().status().message.text;
    };

    CHECK(differenceDb(measured, bounce(plugin.emplace(), comparing)) < -120);
    CHECK(messageAfter(comparing).empty());

    // An instance that has the measurement already keeps it, so the project is closed first.
    std::filesystem::remove(folder / "crypt.wav");
    plugin.emplace();
    CHECK(differenceDb(bounce(*plugin, encodeState(notComparing)), bounce(*plugin, comparing)) <
          -120);
    CHECK_THAT(messageAfter(comparing),
               ContainsSubstring("Compare on") && ContainsSubstring("crypt.wav"));
    CHECK(messageAfter(encodeState(notComparing)).empty());
}

TEST_CASE("Saved state wins in any order of state, program, parameters and blocks")
{
    const auto* setting = findFactoryRoom("Gated Snare");
    const auto program = 1 + static_cast<int>(setting - factoryRooms().data());
    const auto hasOwnRoom = GENERATE(false, true);

    const juce::ScopedJuceInitialiser_GUI juce;
    Processor saving;
    saving.setCurrentProgram(program);
    if (hasOwnRoom)
        saving.session().setRoom(roomWithDecay(0.1));
    for (const auto& [control, value] :
         {std::pair{Control::mix, 1.0f}, {Control::mixLock, 1.0f}, {Control::preDelay, 80.0f}})
        saving.session().setControl(control, value);
    const auto state = *saving.session().saveState();
    const auto saved = decodeState(state).scene;

    Random random(hasOwnRoom ? 1 : 2);
    for (int trial = 0; trial < 12; ++trial)
    {
        // A host restores the state once, and may repeat the rest.
        std::string order;
        for (int call = 0; call < 5; ++call)
            order += "ppvbm"[random.below(5)];
        order.insert(random.below(order.size()), "s");
        CAPTURE(hasOwnRoom, order);

        HostedPlugin plugin;
        plugin.prepare(8000);
        for (const auto call : order + "bmb")
            if (call == 's')
                plugin.restore(state);
            else if (call == 'p')
                plugin->setCurrentProgram(program);
            else if (call == 'v')
                for (const auto control : everyControl)
                    plugin.set(control, saved.controls[control]);
            else if (call == 'b')
                play(*plugin, silenceFor(0.02, 2, 8000));
            else
                runMessageLoop(2);

        const auto reopened = decodeState(plugin.saved()).scene;
        CHECK(reopened.main.room->info.name == saved.main.room->info.name);
        CHECK_FALSE(differ(reopened.controls, saved.controls));
    }
}

TEST_CASE("A program's value that the host sends back after a restore does not undo the state")
{
    const juce::ScopedJuceInitialiser_GUI juce;
    Processor processor;
    auto& mix = processor.parameter(Control::mix);
    mix.setValue(1);
    const auto state = *processor.session().saveState();

    processor.setCurrentProgram(
        1 + static_cast<int>(findFactoryRoom("Gated Snare") - factoryRooms().data()));
    const auto byProgram = mix.getValue();
    REQUIRE(byProgram != 1);
    processor.session().waitUntilSettled();
    runMessageLoop(20);

    processor.setStateInformation(state.data(), static_cast<int>(state.size()));
    mix.setValue(byProgram);
    CHECK(mix.getValue() == 1);

    mix.setValue(0.9f);
    mix.setValue(byProgram);
    CHECK(mix.getValue() == byProgram);
}

#ifndef _WIN32
TEST_CASE("Closing the window finishes a queued save or export, and reports one that fails")
{
    const juce::ScopedJuceInitialiser_GUI juce;
    const TemporaryFolder folder;
    const ScopedVariable presets("TAILFIT_PRESETS", folder.path().string());
    Processor processor;
    processor.setScene(wetScene(roomWithDecay(0.1)));
    RoomInfo info;
    info.name = "Kept";

    std::atomic<bool> hasRunCancelledTask = false;
    {
        ui::ViewModel viewModel(processor);
        juce::Component window;
        ui::PresetLibrary library(viewModel, window);

        // This holds the queue up until the closing cancels it.
        viewModel.fileWorker().run(nullptr,
                                   [](const Progress& progress) -> ui::Worker::Completion
                                   {
                                       for (;; std::this_thread::yield())
                                           progress.report(0, "Waiting");
                                   });
        ui::exportResponse(viewModel, folder / "export.wav");
        library.save(info);
        ui::exportResponse(viewModel, folder / "missing" / "export.wav");
        viewModel.fileWorker().run(nullptr,
                                   [&](const Progress&)
                                   {
                                       hasRunCancelledTask = true;
                                       return ui::Worker::Completion();
                                   });
    }

    CHECK(readAudio(folder / "export.wav").seconds() > 0.05);
    CHECK(loadPreset(folder / "Kept.tailfit").room.info.name == "Kept");
    CHECK_THAT(processor.session().status().message.text, ContainsSubstring("does not exist"));
    CHECK_FALSE(hasRunCancelledTask);
}

TEST_CASE("An empty or relative XDG_CONFIG_HOME counts as unset")
{
    const ScopedVariable home("HOME", "/home/someone");
    for (const std::string value : {"", "relative", "/settings"})
    {
        const ScopedVariable config("XDG_CONFIG_HOME", value);
        CHECK(xdgFolder("XDG_CONFIG_HOME", ".config") ==
              (value == "/settings" ? value : "/home/someone/.config"));
    }
}
#endif
