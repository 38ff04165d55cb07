#include "Analysis/Onset.h"
#include "App/AppEditor.h"
#include "Editor/EditorFixture.h"
#include "Editor/SimulatedDevice.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/Preset/UserPresets.h"
#include "Files/SavedPresets.h"
#include "Model/DecayCurve.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
struct AppFixture : EditorFixture
{
    AppFixture() { device.start(&router); }

    float peakOver(double seconds) { return peakMagnitude(device.run(seconds).channels[0]); }

    /** Presses a button of the measuring dialog, runs the device, and returns the assessment. */
    std::string assessmentAfter(const juce::String& button, double seconds)
    {
        user.click(button);
        device.run(seconds);
        runUntil([&] { return user.tryFind("Stop") == nullptr; });
        return user.find<app::MeasureDialog>("Measure a room").assessment().text;
    }

    app::AudioRouter router{processor};
    SimulatedDevice device;
    juce::AudioDeviceManager devices;
    app::AppEditor editor{processor, router, devices};
    Driver user{editor};
};
} // namespace

TEST_CASE_METHOD(AppFixture, "The live input starts muted")
{
    device.microphoneGain = 0;
    device.noiseLevel = 0.1f;
    CHECK(peakOver(0.3) == 0);
    user.click("Live input");
    CHECK(peakOver(0.3) > 0.01);
}

TEST_CASE_METHOD(AppFixture, "Audition plays its sounds and the user's file through the room")
{
    user.click("Click");
    CHECK(octaveT30(device.run(1), 1000) == Approx(0.3).epsilon(0.1));
    user.click("Clap");
    CHECK(peakOver(1) > 0.01);

    user.click("Drums");
    device.run(5);
    CHECK(peakOver(1) > 0.01); // It has looped.
    user.click("Drums");
    device.run(1);
    CHECK(peakOver(0.2) < 1e-6);

    writeAudio(folder / "voice.wav", whiteNoise(44100, 1, 0.2, 3));
    for (auto* component : user.showing())
        if (auto* bar = dynamic_cast<app::AuditionBar*>(component))
            bar->filesDropped({ui::toFile(folder / "voice.wav").getFullPathName()}, 0, 0);
    runUntil([&] { return user.find<juce::Button>("My file").getToggleState(); });
    device.run(1);
    CHECK(peakOver(0.2) > 0.1);
    CHECK(room().info.name == "Start");
}

TEST_CASE_METHOD(AppFixture, "Audio settings choose channels, and keep a device if another fails")
{
    useSimulatedDevices(devices);
    editor.setWidth(ui::Editor::smallestWidth);
    user.click("Audio settings");
    const auto& dialog = user.find<ui::Dialog>("Audio settings");
    for (const auto* child : dialog.getChildren())
        CHECK(dialog.cardBounds().contains(child->getBounds()));

    const auto choose = [&](const char* list, const char* item)
    {
        user.find<juce::ComboBox>(list).setText(item, juce::sendNotificationSync);
        user.settle();
    };
    choose("Input channels", "2");
    CHECK(devices.getCurrentAudioDevice()->getActiveInputChannels() == 0b10);
    choose("Output device", "Unplugged");
    CHECK(dialog.getDescription().isNotEmpty());
    CHECK(devices.getCurrentAudioDevice() != nullptr);
    CHECK(user.find<juce::ComboBox>("Output device").getText() == "Simulated room");
}

TEST_CASE_METHOD(AppFixture, "A room is checked, measured, fitted and saved")
{
    user.click("Live input");
    user.click("Measure a room");
    device.run(0.1);
    CHECK(peakOver(1) == 0);
    device.run(1);

    user.find<ui::Dial>("Sweep length").enter("2");
    CHECK_THAT(assessmentAfter("Check level", 3.2), ContainsSubstring("level is good"));
    CHECK(peakOver(0.5) == 0);
    CHECK(room().info.name == "Start");

    CHECK_THAT(assessmentAfter("Play and record", 4.2), ContainsSubstring("above the noise"));
    user.settle();
    for (const auto hz : {250, 1000, 4000})
        CHECK(decaySecondsAt(room().model(), hz) ==
              Approx(SimulatedDevice::t60Seconds).epsilon(0.08));

    runUntil([&] { return user.find<juce::Button>("Save preset").isEnabled(); });
    user.click("Save preset");
    user.type("Kitchen");
    user.press("return");
    user.settle();
    REQUIRE(savedPresets().size() == 1);
    CHECK(loadPreset(savedPresets()[0].path).room.info.name == "Kitchen");
}

TEST_CASE_METHOD(AppFixture, "Measuring warns of clipping, too little range and a dead input")
{
    user.click("Measure a room");
    user.find<ui::Dial>("Sweep length").enter("2");

    device.microphoneGain = 5;
    CHECK_THAT(assessmentAfter("Check level", 3.2), ContainsSubstring("clipping"));
    CHECK_THAT(assessmentAfter("Play and record", 4.2), ContainsSubstring("clipped"));

    device.microphoneGain = 0.01f;
    device.noiseLevel = 0.002f;
    CHECK_THAT(assessmentAfter("Check level", 3.2), ContainsSubstring("too little range"));

    device.microphoneGain = 0;
    CHECK_THAT(assessmentAfter("Check level", 3.2), ContainsSubstring("not found"));
    device.noiseLevel = 0;
    device.run(0.1);
    CHECK_THAT(assessmentAfter("Check level", 3.2), ContainsSubstring("input is silent"));
}

TEST_CASE_METHOD(AppFixture,
                 "A sweep ends when it is stopped, its dialog closes or the device goes")
{
    user.click("Measure a room");
    user.click("Play and record");
    CHECK(peakOver(1) == Approx(0.1).epsilon(0.01));

    SECTION("stopped")
    {
        user.click("Stop");
    }
    SECTION("closed")
    {
        user.press("escape");
    }
    SECTION("device gone")
    {
        device.stop();
        runUntil([&] { return user.tryFind("Stop") == nullptr; });
        CHECK_THAT(user.find<app::MeasureDialog>("Measure a room").assessment().text,
                   ContainsSubstring("device stopped"));
        device.start(&router);
    }
    device.run(0.05);
    CHECK(peakOver(1) == 0);
}
} // namespace tailfit::test
