// Renders the pictures of the README and the guide:  tailfit-screenshots FOLDER [WIDTH [ROOM]...]
// With a width it adds the views that the guide does not show, for checking them at that size.
// With rooms, which are files or factory presets, it renders every page for each of them instead.

#include "App/AppEditor.h"
#include "Capture/DemoRoom.h"
#include "Editor/EditorFixture.h"
#include "Editor/SimulatedDevice.h"
#include "Files/Audio/AudioWriter.h"
#include "Match/MadeRecordings.h"
#include "Session/Loading.h"

#include <iostream>

namespace tailfit::test
{
namespace
{
class ScreenshotWriter
{
public:
    ScreenshotWriter(ui::Editor& editorToShow, juce::File folderToFill, int width)
        : user(editorToShow), editor(editorToShow), folder(std::move(folderToFill))
    {
        editor.setWidth(width);
    }

    /** Saves a PNG of the whole window or of the named part. A dialog is cropped to its card. */
    void capture(const juce::String& name, const juce::String& part = {},
                 const std::function<void()>& onReady = {})
    {
        user.settle();
        if (user.tryFind("Close the message") != nullptr)
            user.click("Close the message");
        editor.mainComponent().grabKeyboardFocus();

        if (onReady)
            onReady();
        save(name, part);
    }

    /** Saves the window as it is now. */
    void save(const juce::String& name, const juce::String& part = {})
    {
        auto& subject = part.isEmpty() ? editor : user.find(part);
        const auto* dialog = dynamic_cast<const ui::Dialog*>(&subject);
        const auto image = editor.createComponentSnapshot(editor.getLocalArea(
            &subject, dialog ? dialog->cardBounds() : subject.getLocalBounds()));
        juce::MemoryOutputStream png;
        const auto file = folder.getChildFile(name + ".png");
        if (!juce::PNGImageFormat().writeImageToStream(image, png) ||
            !file.replaceWithData(png.getData(), png.getDataSize()))
            throw Error("cannot write " + file.getFullPathName().toStdString());
        std::cout << file.getFullPathName() << '\n';
    }

    Driver user;

private:
    ui::Editor& editor;
    juce::File folder;
};

void feedMeters(Processor& processor, const Driver& user)
{
    auto noise = whiteNoise(48000, 2, 0.5, 1);
    const std::array channels{noise.channels[0].data(), noise.channels[1].data()};
    juce::AudioBuffer<float> buffer(channels.data(), 2, static_cast<int>(noise.numSamples()));
    buffer.applyGain(0.07f);
    juce::MidiBuffer midi;
    processor.processBlock(buffer, midi);
    const auto peaks = processor.session().player().takePeaks();
    user.find<ui::Meter>("In").show(peaks.input);
    user.find<ui::Meter>("Out").show(peaks.output);
}

void feedMusic(Processor& processor, const std::function<void()>& onFrame)
{
    // Two low-passes of noise and a low note stand in for music.
    auto noise = whiteNoise(48000, 2, 2, 1);
    for (auto& channel : noise.channels)
    {
        float low = 0, high = 0, phase = 0;
        for (auto& sample : channel)
        {
            low += 0.02f * (sample - low);
            high += 0.3f * (sample - high);
            phase = std::fmod(phase + 220.0f / 48000, 1.0f);
            sample = 0.9f * low + 0.07f * high + 0.2f * (phase - 0.5f);
        }
    }

    constexpr int frameSamples = 1600;
    const std::array channels{noise.channels[0].data(), noise.channels[1].data()};
    juce::MidiBuffer midi;
    for (int start = 0; start + frameSamples <= static_cast<int>(noise.numSamples());
         start += frameSamples)
    {
        juce::AudioBuffer<float> buffer(channels.data(), 2, start, frameSamples);
        processor.processBlock(buffer, midi);
        onFrame();
    }
}

void capturePlugin(Processor& processor, const juce::File& folder, int width)
{
    processor.prepareToPlay(48000, 512);
    processor.setScene({processor.session().status().main});
    processor.session().fit({{makeDemoRoom(), Layout::stereo}, "Demo Hall"});

    ui::Editor editor(processor);
    ScreenshotWriter camera(editor, folder, width);
    auto& user = camera.user;
    user.click("Analysis");
    camera.capture("analysis", "Display");
    user.click("Decay");
    user.click("Fit");
    camera.capture("fit", "Fit");
    user.click("Close");

    for (const auto* setting :
         {"predelay=24", "size=1.2",     "width=1.25",  "drift=0.2",      "duck=4",
          "low_cut=80",  "early=-2.5",   "decay=1.2",   "curve1=0.75",    "curve2=0.85",
          "curve4=1.3",  "curve5=1.45",  "curve6=1.2",  "high_cut=14000", "eq2_gain=-6",
          "eq2_q=1.6",   "eq3_gain=4.5", "eq3_hz=3000", "distance=1.7",   "pan=-0.4"})
        processor.setScene(
            {editor.viewModel().status().main, {}, processor.controls().assign(setting)});
    user.click("Equaliser");
    user.click(user.find("EQ node 2"));
    camera.capture(
        "equaliser", "Display",
        [&]
        {
            feedMusic(processor,
                      [&] { user.find<ui::EqualiserPage>("Equaliser curve").updateSpectrum(); });
        });
    user.click("Stage");
    camera.capture("stage", "Display");
    user.click("Microphones");
    user.click("ORTF");
    camera.capture("microphones", "Display");
    user.click("Binaural");
    camera.capture("headphones", "Display");
    user.click("ORTF");
    user.click("Decay");
    user.click(user.find("Curve node 5"));
    camera.capture("window", {},
                   [&]
                   {
                       auto& page = user.find<ui::DecayPage>("Decay time against frequency");
                       feedMusic(processor, [&] { page.followSound(1); });
                       feedMeters(processor, user);
                   });

    const auto unshaped = editor.viewModel().scene();
    user.click("Envelope");
    for (const auto* setting : {"predelay=60", "attack=120", "gate=900", "tail=2"})
        processor.setScene({unshaped.main, {}, processor.controls().assign(setting)});
    camera.capture("envelope", "Display");
    processor.setScene(unshaped);

    user.click("Morph");
    user.click(user.find("Decay time against frequency"), ui::PointF(100, 40));
    user.click("Second room");
    user.type("minster");
    user.press("return");
    camera.capture("morph", "Display");
    user.click("Remove the second room");

    processor.setScene({asLoaded(loadFactoryRoom(defaultFactoryRoom()))});
    user.click("Decay");
    user.click("Presets");
    user.press("command + a");
    user.press("backspace"); // The browser has kept the last search.
    user.settle();
    user.click("Favourite");
    camera.capture("browser", "Presets");
    user.click("Close");

    user.click("Design");
    user.click("Play this room");
    camera.capture("design", "Display");
    user.click("Decay");
}

void captureMatch(Processor& processor, const juce::File& folder, int width, bool showsAll)
{
    ui::Editor editor(processor);
    ScreenshotWriter camera(editor, folder, width);
    auto& user = camera.user;
    const auto before = editor.viewModel().scene();
    auto talk = recordThrough(babble(48000, 10, 1), makeDemoRoom(), 30);
    const std::array channels{talk.channels[0].data(), talk.channels[1].data()};
    juce::AudioBuffer<float> buffer(channels.data(), 2, static_cast<int>(talk.numSamples()));
    juce::MidiBuffer midi;

    user.click("Match");
    user.click("Learn");
    processor.processBlock(buffer, midi);
    runFor(200);
    if (showsAll)
        camera.save("learning");
    user.click("Learn");
    camera.capture("match", "Display");
    if (showsAll)
    {
        user.hover(user.find("Decay time against frequency"));
        camera.capture("matched");
        user.click("Fit");
        camera.capture("estimate", "Fit");
        user.click("Close");
    }

    const TemporaryFolder takes;
    const auto line = babble(48000, 10, 1);
    const auto boom = recordThrough(line, plainResponse(48000, 1, 0.7, 0));
    writeAudio(takes / "12A-03.wav", polyOf({linearTimecode(48000, 10), line, boom}));
    user.drop({takes / "12A-03.wav"});
    camera.capture("take", "Display");
    user.click("Decay");
    processor.setScene(before);
    if (showsAll)
        camera.capture("first");
}

void captureOtherViews(Processor& processor, const juce::File& folder, int width)
{
    ui::Editor editor(processor);
    ScreenshotWriter camera(editor, folder, width);
    auto& user = camera.user;
    const auto post = [&](Message::Kind kind, int numSentences)
    {
        const auto text =
            juce::String::repeatedString("This is a sentence of a message. ", numSentences);
        processor.session().post(kind, text.trim().toStdString());
        editor.viewModel().poll();
    };

    user.click("Save preset");
    camera.capture("save", {}, [&] { post(Message::Kind::note, 1); });
    user.click("Save");
    user.settle();
    user.click("Presets");
    user.click("Rename");
    camera.capture("rename", {}, [&] { post(Message::Kind::warning, 20); });
    user.click("Close");
    user.click("Open room");
    user.type(folder.getParentDirectory().getFullPathName());
    user.press("return");
    camera.capture("open");
    user.click("Close");

    const auto before = editor.viewModel().scene();
    auto renamed = *before.main.room;
    renamed.info.name = "\u0642\u0627\u0639\u0629 \u0627\u0644\u0633\u0644\u0627\u0645 2";
    renamed.info.category = "\u05d0\u05d5\u05dc\u05de\u05d5\u05ea";
    renamed.info.credit = "\u6771\u4eac\u306e\u30db\u30fc\u30eb";
    editor.viewModel().setRoom(asLoaded(renamed));
    user.click("Save preset");
    camera.capture("scripts", {},
                   [&]
                   {
                       user.find("Name").grabKeyboardFocus();
                       user.press("end");
                       user.press("shift + cursor left");
                       user.press("shift + cursor left");
                       user.press("shift + cursor left");
                   });
    user.click("Close");

    auto synced = before;
    for (const auto* setting :
         {"gate_sync=1/2", "predelay_sync=1/16", "reverse=on", "attack=90", "duck=12"})
        synced.controls.assign(setting);
    editor.viewModel().setScene(synced);
    user.click("Envelope");
    user.click("Ducking options");
    camera.capture("synced", {}, [&] { feedMusic(processor, [&] { runFor(2); }); });
    editor.viewModel().setScene(before);

    user.click("Morph");
    user.click("Second room");
    user.type("minster");
    user.press("return");
    user.settle();
    user.find<ui::Dial>("Morph").enter("40");
    user.click("A/B");
    user.click("Microphones");
    camera.capture("heard", {},
                   [&]
                   {
                       user.hover(user.find("Mic angle"));
                       runFor(100);
                   });
    processor.session().fit({{makeDemoRoom(), Layout::stereo}, "Demo Hall"});
    editor.viewModel().noteFitStarted();
    camera.save("fitting");
    processor.session().cancelFit();
}

void captureEveryPage(Processor& processor, const juce::File& folder, int width,
                      const juce::String& room)
{
    ui::Editor editor(processor);
    ScreenshotWriter camera(editor, folder, width);
    const auto factory = factoryRooms();
    const auto preset = std::ranges::find(factory, room.toStdString(), &FactoryRoom::name);
    if (preset != factory.end())
        editor.viewModel().choose(sceneOf(loadFactoryPreset(*preset)));
    else
        camera.user.drop({room.toStdString()});
    camera.user.settle();

    for (auto* tab : camera.user.find("Pages").getChildren())
    {
        camera.user.click(*tab);
        camera.capture(room.fromLastOccurrenceOf("/", false, false) + "-" + tab->getName());
    }
}

void captureApp(Processor& processor, const juce::File& folder, int width, bool showsAll)
{
    app::AudioRouter router(processor);
    SimulatedDevice device;
    device.start(&router);
    juce::AudioDeviceManager devices;
    useSimulatedDevices(devices);
    app::AppEditor editor(processor, router, devices);
    ScreenshotWriter camera(editor, folder, width);
    camera.user.click("Drums");
    camera.capture("audition", "Audition");
    if (showsAll)
    {
        camera.user.click("Audio settings");
        camera.capture("devices");
        camera.user.click("Close");
    }
    camera.user.click("Measure a room");
    camera.user.click("Check level");
    device.run(3.2);
    runUntil([&] { return camera.user.tryFind("Stop") == nullptr; });
    camera.capture("measure", "Measure a room");
}
} // namespace
} // namespace tailfit::test

int main(int argc, char** argv)
try
{
    using namespace tailfit;
    if (argc < 2)
        throw Error("usage: tailfit-screenshots FOLDER [WIDTH [ROOM]...]");

    test::EditorFixture fixture;
    const auto folder = ui::toFile(argv[1]);
    const auto width = argc > 2 ? std::stoi(argv[2]) : ui::canvasWidth;
    folder.createDirectory();
    for (int index = 3; index < argc; ++index)
        test::captureEveryPage(fixture.processor, folder, width, ui::fromUtf8(argv[index]));
    if (argc > 3)
        return 0;

    test::capturePlugin(fixture.processor, folder, width);
    test::captureMatch(fixture.processor, folder, width, argc > 2);
    if (argc > 2)
        test::captureOtherViews(fixture.processor, folder, width);
    test::captureApp(fixture.processor, folder, width, argc > 2);
    return 0;
}
catch (const std::exception& error)
{
    std::cerr << error.what() << '\n';
    return 1;
}
