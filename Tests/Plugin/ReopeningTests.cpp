// What must survive the closing of a project, a window or the app.

#include "Editor/State/Export.h"
#include "Editor/State/PresetLibrary.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/Preset/UserPresets.h"
#include "Plugin/Host.h"
#include "Plugin/Processor.h"
#include "Support/Catch.h"

#include <thread>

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

    HostedPlugin plugin;
    const auto measured = bounce(
        plugin,
        encodeState({wetScene(roomWithDecay(0.1), {"compare=on"}), "", {folder / "crypt.wav"}}));
    const auto comparing = plugin.saved();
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

    CHECK(differenceDb(measured, bounce(plugin, comparing)) < -120);
    CHECK(messageAfter(comparing).empty());

    std::filesystem::remove(folder / "crypt.wav");
    CHECK(differenceDb(bounce(plugin, encodeState(notComparing)), bounce(plugin, comparing)) <
          -120);
    CHECK_THAT(messageAfter(comparing),
               ContainsSubstring("Compare on") && ContainsSubstring("crypt.wav"));
    CHECK(messageAfter(encodeState(notComparing)).empty());
}

#ifndef _WIN32
namespace
{
class ScopedVariable
{
public:
    ScopedVariable(const char* variableName, const std::string& value) : name(variableName)
    {
        if (const auto* now = std::getenv(name))
            earlier = now;
        setenv(name, value.c_str(), 1);
    }

    ~ScopedVariable() { earlier ? setenv(name, earlier->c_str(), 1) : unsetenv(name); }

private:
    const char* name;
    std::optional<std::string> earlier;
};
} // namespace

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
