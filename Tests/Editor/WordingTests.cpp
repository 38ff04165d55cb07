#include "Design/Designer.h"
#include "Editor/EditorFixture.h"
#include "Editor/Widgets/OtherScripts.h"
#include "Support/Catch.h"

#include <set>

namespace tailfit::test
{
TEST_CASE_METHOD(WindowFixture, "A typed value beyond the range says what it was set to")
{
    dial("Decay").enter("1.2");
    CHECK(processor.session().status().message.text.empty());
    dial("Decay").enter("20");
    CHECK(control(Control::decay) == 4);
    CHECK_THAT(processor.session().status().message.text, ContainsSubstring("set to 1.20 s"));
}

TEST_CASE_METHOD(WindowFixture, "A warning goes with its room")
{
    processor.session().post(Message::Kind::warning, "This room is noisy.");
    dial("Size").enter("2");
    CHECK(described("Notice") == "This room is noisy.");
    editor.viewModel().choose({asLoaded(designRoom({.t60Seconds = 0.4}))});
    CHECK(user.tryFind("Notice") == nullptr);
    CHECK(user.find<ui::StatusBar>("Status").roomDescription() ==
          ui::dotted({"Designed", "plays in stereo"}));
}

TEST_CASE_METHOD(WindowFixture, "A second room is heard at once, and one undo takes it away")
{
    user.click("Morph");
    user.drop({writeRoom("Long", 1.2)}, 0.8f);
    user.settle();
    CHECK(octaveT30(renderResponse(), 1000) == Approx(0.6).epsilon(0.12));
    while (editor.viewModel().status().partner.room != nullptr)
        editor.viewModel().undo();
    CHECK(control(Control::morph) == 0);
    CHECK_FALSE(editor.viewModel().history().canUndo());
}

TEST_CASE_METHOD(WindowFixture,
                 "A second room that the user did not just choose leaves Morph alone")
{
    const auto second = [] { return asLoaded(designRoom({.t60Seconds = 0.3})); };
    processor.session().setRoom(second(), Slot::partner); // As when a host restores its state.
    user.settle();
    CHECK(control(Control::morph) == 0);
    editor.viewModel().setRoom(second(), Slot::partner); // As when it is renamed.
    CHECK(control(Control::morph) == 0);
}

TEST_CASE_METHOD(WindowFixture, "The stage gives metres only where they are known")
{
    user.click("Stage");
    dial("Distance").enter("2");
    CHECK(described("Place the source") == "2.0 times as far away");
    editor.viewModel().setRoom(asLoaded(designRoom({.t60Seconds = 0.3})));
    CHECK(described("Place the source") == "8.6 m from the listener");
}

TEST_CASE_METHOD(WindowFixture, "No node lies on the readout of the selected one")
{
    for (size_t node = 0; node < numCurveNodes; ++node)
        editor.viewModel().set(curveFactor(node), 0.25f);
    user.settle();
    auto& node = user.find("Curve node 2");
    user.drag(node, {0, -400});
    for (const auto* name : {"Curve 2", "Curve 2 frequency"})
        CHECK_FALSE(node.getBounds().intersects(dial(name).getBounds()));
}

TEST_CASE_METHOD(WindowFixture,
                 "The window sets Ducking's source and release, and the cuts' slopes")
{
    dial("Ducking").enter("12");
    user.click("Ducking options");
    user.find<juce::ComboBox>("Duck source").setSelectedItemIndex(1, juce::sendNotificationSync);
    user.click(dial("Duck release"), ui::PointF(100, 44));
    user.type("400");
    user.press("return");
    CHECK(control(Control::duckSource) == ducksBySidechain);
    CHECK(control(Control::duckRelease) == Approx(400));
    user.click("Equaliser");
    CHECK(user.tryFind("Duck release") == nullptr);

    auto& slope = user.find<juce::ComboBox>("High cut slope");
    slope.setSelectedItemIndex(2, juce::sendNotificationSync);
    CHECK(infoOf(Control::highCutSlope).toText(control(Control::highCutSlope)) == "48");
    user.click("Undo");
    CHECK(slope.getText() == "12 dB");
}

#if JUCE_MAJOR_VERSION < 8
TEST_CASE("Right-to-left names are put in reading order, and Arabic is joined")
{
    const auto visual = [](const char* text)
    { return ui::VisualText(ui::fromUtf8(text)).text.toStdString(); };
    CHECK(visual("Hall 2") == "Hall 2");
    CHECK(visual("\u05d0\u05d1\u05d2 12") == "12 \u05d2\u05d1\u05d0");

    // Beh, yeh and teh take their initial, medial and final forms.
    CHECK(visual("\u0628\u064a\u062a") == "\ufe96\ufef4\ufe91");

    const ui::VisualText hebrew(ui::fromUtf8("\u05d0\u05d1\u05d2"));
    CHECK(hebrew.caretAt(0) == 3);
    CHECK(hebrew.caretAt(3) == 0);
}

TEST_CASE_METHOD(WindowFixture, "A click in a right-to-left field puts the caret under the pointer")
{
    user.click("Save preset");
    auto& name = user.find<juce::TextEditor>("Name");
    name.setText(ui::fromUtf8("\u05d0\u05d1\u05d2\u05d3"));
    user.click(name);

    // The text starts at its right end.
    user.click(name, ui::PointF(200, 15));
    CHECK(name.getCaretPosition() == 0);
    user.click(name, ui::PointF(8, 15));
    CHECK(name.getCaretPosition() == 4);
}
#endif

TEST_CASE_METHOD(EditorFixture,
                 "Hebrew, Arabic and Japanese letters each have a shape of their own")
{
    const ui::EditorLookAndFeel look;
    std::set<std::string> pictures;
    const auto letters = ui::fromUtf8("\u05d0\u05e9\u0628\u0639\u3042\u30db\u6559\u4f1a");
    for (const auto letter : letters)
    {
        const juce::Image image(juce::Image::SingleChannel, 32, 32, true,
                                juce::SoftwareImageType());
        {
            juce::Graphics g(image);
            ui::drawTextLine(g, juce::String::charToString(letter), image.getBounds().toFloat(),
                             ui::styles::title, juce::Colours::white);
        }
        const juce::Image::BitmapData pixels(image, juce::Image::BitmapData::readOnly);
        pictures.emplace(pixels.data, pixels.data + pixels.size);
    }
    CHECK(std::ssize(pictures) == letters.length());
}
} // namespace tailfit::test
