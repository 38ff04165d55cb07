#include "Editor/EditorFixture.h"
#include "Editor/State/Export.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/Preset/UserPresets.h"
#include "Files/SavedPresets.h"
#include "Files/WholeFile.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
struct RoomFixture : EditorFixture
{
    void load(const std::filesystem::path& path, float across = 0.3f)
    {
        user.drop({path}, across);
        editor.viewModel().poll();
        user.settle();
    }

    void saveAs(const juce::String& name)
    {
        user.click("Save preset");
        user.type(name);
        user.press("return");
        user.settle();
    }

    std::string notice() const { return user.find("Notice").getDescription().toStdString(); }

    ui::Editor editor{processor};
    Driver user{editor};
};
} // namespace

TEST_CASE_METHOD(RoomFixture, "A fit shows its match, and its options fit again")
{
    CHECK(user.tryFind("Measurement") == nullptr);

    // The fit ends before the window next polls, and must still be reported.
    editor.mainComponent().open({ui::toFile(writeRoom("Hall", 0.5)).getFullPathName()});
    processor.session().waitUntilSettled();
    editor.viewModel().poll();
    CHECK_THAT(notice(), ContainsSubstring("% match"));
    CHECK(keptIn(room()) == Keep::early);
    user.click("Measurement");
    CHECK(control(Control::compare) == 1);

    user.click("Fit");
    user.click("Nothing");
    user.settle();
    CHECK(keptIn(room()) == Keep::nothing);

    auto& layouts = user.find<juce::ComboBox>("Channel layout");
    layouts.setSelectedItemIndex(layouts.getNumItems() - 1, juce::sendNotificationSync);
    user.settle();
    CHECK(room().model().layout == Layout::discrete);

    // An option whose fit was cancelled is not kept for the next file.
    user.click("Exact");
    user.click("Cancel");
    user.settle();
    CHECK(editor.viewModel().fitOptions().method == FitMethod::subband);
    CHECK(editor.viewModel().fitOptions().keep == Keep::nothing);
    user.press("escape");
    CHECK(user.tryFind("Channel layout") == nullptr);
}

TEST_CASE_METHOD(RoomFixture, "A file that does not settle its layout plays, and asks for it")
{
    // The mask is that of 5.1, but only the last channel could be an LFE.
    auto response = decayingNoise(16000, 6, 0.3, 0.25, 1);
    for (int pass = 0; pass < 4; ++pass)
        for (float low = 0; auto& sample : response.channels.back())
            sample = low += 0.04f * (2 * sample - low);
    writeAudio(folder / "Stage.wav", response, Layout::surround51);
    auto bytes = readFile(folder / "Stage.wav", 1 << 20);
    writeFile(folder / "Stage.wav", bytes.replace(bytes.find("Tailfit layout"), 7, "Another"));

    editor.mainComponent().open({ui::toFile(folder / "Stage.wav").getFullPathName()});
    user.settle();
    CHECK_THAT(notice(), ContainsSubstring("5.1-film or 5.1"));

    user.click("Fit");
    auto& layouts = user.find<juce::ComboBox>("Channel layout");
    for (int i = 0; i < layouts.getNumItems(); ++i)
        if (layouts.getItemText(i) == "5.1 in film order")
            layouts.setSelectedItemIndex(i, juce::sendNotificationSync);
    user.settle();
    CHECK(layoutName(room().model().layout) == "5.1-film");
    CHECK(firstFinding(room().findings, FindingCode::layoutAmbiguous) == nullptr);
}

TEST_CASE_METHOD(RoomFixture, "A kept recording dims the controls that cannot work on it")
{
    load(writeRoom("Hall", 0.3));
    CHECK(ui::reasonOf(user.find("Density")).isEmpty());
    user.click("Fit");
    user.click("All");
    user.settle();
    user.press("escape");
    CHECK(ui::reasonOf(user.find("Density")).contains("Recorded echoes cannot be moved"));
    CHECK(ui::reasonOf(user.find("Drift")).contains("cannot drift"));
    CHECK(ui::reasonOf(user.find<ui::Dial>("Tail")).isEmpty());
}

TEST_CASE_METHOD(RoomFixture, "Compare says why it cannot play a file that has gone")
{
    auto moved = processor.session().status().main;
    moved.source.files = {folder / "Gone.wav"};
    editor.viewModel().setRoom(moved);
    user.click("Measurement");
    editor.viewModel().poll();
    CHECK(control(Control::compare) == 0);
    CHECK(notice() == processor.session().status().whyNoCompare());
}

TEST_CASE_METHOD(RoomFixture, "A bad file is named, and the room plays on")
{
    const auto* name = GENERATE("notes.wav", "broken.tailfit");
    writeFile(folder / name, "{ not a room");
    load(folder / name);
    CHECK_THAT(notice(), ContainsSubstring(name));
    CHECK(room().info.name == "Start");

    user.click("Close the message");
    editor.viewModel().poll();
    CHECK(user.tryFind("Notice") == nullptr);
}

TEST_CASE_METHOD(RoomFixture, "The analysis shows the noise that the draw leaves out")
{
    load(writeRoom("Hall", 0.5));
    user.click("Analysis");
    user.settle();
    const auto& shown =
        user.find<ui::AnalysisPage>("Spectrograms and decay of the measurement and the draw")
            .shown();
    REQUIRE((shown && shown->isMeasured && shown->noiseDb));
    CHECK(*shown->noiseDb == Approx(-59).margin(4));

    const auto &measured = shown->original.levelsDb, &drawn = shown->drawn.levelsDb;
    const auto early = measured.size() / 5, late = measured.size() * 19 / 20;
    CHECK(drawn[early] == Approx(measured[early]).margin(3));
    CHECK(measured[late] == Approx(*shown->noiseDb).margin(4));
    CHECK(drawn[late] < measured[late] - 20);
}

TEST_CASE_METHOD(RoomFixture, "The browser searches, loads and steps through the factory rooms")
{
    const auto rooms = factoryRooms();
    REQUIRE(rooms.size() > 2);
    user.click("Presets");
    auto& list = user.find<juce::ListBox>("Rooms");
    CHECK(list.getModel()->getNumRows() == static_cast<int>(rooms.size()));
    user.type("no such room");
    CHECK(list.getModel()->getNumRows() == 0);

    user.press("command + a");
    user.type("VOICE-OVER");
    user.press("cursor down");
    user.settle();
    CHECK(room().info.name == "Voice-Over");
    user.press("escape");
    CHECK(user.tryFind("Rooms") == nullptr);

    user.click("Presets");
    user.press("backspace");
    user.press("escape");
    user.click("Next preset");
    user.click("Next preset");
    user.click("Previous preset");
    user.settle();
    CHECK(room().info.name == "Big Ballad Snare");
}

TEST_CASE_METHOD(RoomFixture, "A saved preset brings its controls back, but not a locked mix")
{
    user.find<ui::Dial>("Decay").enter("1.5x");
    saveAs("Vocal");
    const auto saved = savedPresets();
    REQUIRE(saved.size() == 1);
    CHECK(room().info.name == "Vocal");
    user.click("Save preset");
    CHECK(user.tryFind<juce::Button>("Replace") != nullptr);
    user.press("escape");

    user.find<ui::Dial>("Decay").enter("0.5x");
    user.find<ui::Dial>("Mix").enter("20");
    user.click("Mix lock");
    user.click("Presets");
    user.click(user.find("Categories"), ui::PointF(40, 35));
    user.click(user.find("Rooms"), ui::PointF(80, 14), 2);
    user.settle();
    CHECK(control(Control::decay) == Approx(1.5));
    CHECK(control(Control::mix) == Approx(0.2));
}

TEST_CASE_METHOD(RoomFixture, "A room dropped on the right of the morph page is the second room")
{
    user.click("Morph");
    load(writeRoom("Long", 1.2), 0.8f);
    CHECK(room().info.name == "Start");
    user.find<ui::Dial>("Morph").enter("50");
    const auto& viewModel = editor.viewModel();
    CHECK(viewModel.profiles().playedSecondsAt(viewModel.controls(), 1000) ==
          Approx(0.6).epsilon(0.1));
    CHECK(octaveT30(renderResponse(), 1000) == Approx(0.6).epsilon(0.12));

    user.click("Remove the second room");
    CHECK(viewModel.status().partner.room == nullptr);
}

TEST_CASE_METHOD(RoomFixture, "An export holds the present response, and replaces no earlier drag")
{
    user.find<ui::Dial>("Decay").enter("2x");
    ui::exportResponse(editor.viewModel(), folder / "out.wav");
    user.settle();
    CHECK(octaveT30(readAudio(folder / "out.wav"), 1000) == Approx(0.6).epsilon(0.08));

    const auto first = ui::exportForDragging(editor.viewModel());
    const auto second = ui::exportForDragging(editor.viewModel());
    REQUIRE((first && second));
    CHECK(*first != *second);
    CHECK(readAudio(ui::toPath(*first)).channels == readAudio(folder / "out.wav").channels);

    ui::exportResponse(editor.viewModel(), folder / "out.wav" / "impossible.wav");
    user.settle();
    CHECK(processor.session().status().message.kind == Message::Kind::error);
}

TEST_CASE_METHOD(RoomFixture, "An export credits its room, and replaces only a WAV")
{
    auto credited = room();
    credited.info.credit = "Ann";
    editor.viewModel().setRoom(asLoaded(std::move(credited)));
    ui::exportResponse(editor.viewModel(), folder / "out.wav");
    user.settle();
    CHECK(AudioReader(folder / "out.wav").info().attribution.credit == "Ann");

    writeFile(folder / "letter.wav", "A letter.");
    ui::exportResponse(editor.viewModel(), folder / "letter.wav");
    user.settle();
    CHECK(processor.session().status().message.kind == Message::Kind::error);
    CHECK(peekFile(folder / "letter.wav", 100) == "A letter.");
}

TEST_CASE_METHOD(RoomFixture, "Cancel stops a fit and keeps the room")
{
    editor.mainComponent().open({ui::toFile(writeRoom("Cathedral", 20)).getFullPathName()});
    user.click("Cancel");
    user.settle();
    CHECK(room().info.name == "Start");
}

TEST_CASE_METHOD(EditorFixture, "Windows open and close during a fit, which goes on without them")
{
    processor.session().loadFiles({{writeRoom("Church", 3)}});
    for (int page = 0; page < 8; ++page)
    {
        processor.session().setWindowState(R"({"page": )" + std::to_string(page) + "}");
        ui::Editor editor(processor);
        editor.addToDesktop(0);
        editor.setVisible(true);
        runFor(5 * page);
    }
    runUntil([&] { return !processor.session().status().fit.isBusy; });
    CHECK(room().info.name == "Church");
}
} // namespace tailfit::test
