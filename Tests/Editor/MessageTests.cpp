#include "Editor/EditorFixture.h"
#include "Files/Audio/AudioReader.h"
#include "Files/WholeFile.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
constexpr std::array everyTab{"Decay", "Envelope", "Equaliser", "Stage",   "Microphones",
                              "Morph", "Design",   "Match",     "Analysis"};

bool isControl(juce::Component* component)
{
    const auto* helped = dynamic_cast<juce::TooltipClient*>(component);
    return helped != nullptr && dynamic_cast<juce::Label*>(component) == nullptr;
}
} // namespace

TEST_CASE_METHOD(WindowFixture, "A message covers no control, however long it is")
{
    const auto text = juce::String::repeatedString("This goes on and on. ", 40).trim();
    processor.session().post(Message::Kind::error, text.toStdString());
    editor.viewModel().poll();
    const auto& notice = user.find("Notice");
    for (const auto* tab : everyTab)
    {
        user.click(tab);
        for (auto* component : user.showing())
            if (isControl(component) && !notice.isParentOf(component))
            {
                INFO(tab << ": " << Driver::nameOf(*component));
                CHECK_FALSE(component->getScreenBounds().intersects(notice.getScreenBounds()));
            }
    }
    user.click("More");
    CHECK(described("Message") == text.toStdString());
}

TEST_CASE_METHOD(WindowFixture, "Every control that is disabled or dimmed says why")
{
    user.click("Design");
    user.click("Air absorption");
    int numDisabled = 0;
    for (const auto* opener : {"Design", "Morph", "Match", "Fit", "Presets"})
    {
        user.press("escape");
        user.click(opener);
        for (auto* component : user.showing())
            if (isControl(component) && !component->isEnabled())
            {
                INFO(Driver::nameOf(*component));
                CHECK(ui::reasonOf(*component).endsWith("."));
                ++numDisabled;
            }
    }
    CHECK(numDisabled >= 7);

    user.press("escape");
    user.click("Morph");
    user.hover(dial("Morph"));
    runUntil([&] { return !described("Status").empty(); });
    CHECK_THAT(described("Status"), ContainsSubstring("no second room"));
    user.hover(dial("Size"));
    CHECK_NOTHROW(runUntil([&] { return described("Status").empty(); }));
}

TEST_CASE_METHOD(WindowFixture, "Help gives a range in the unit that the dial shows")
{
    CHECK(dial("Width").getTooltip().endsWith("0 % to 200 %."));
    CHECK(dial("Decay").getTooltip().endsWith("s to 1.20 s."));
    for (const auto& info : controlTable())
        if (info.unit == "%")
            CHECK_FALSE(ui::fromUtf8(info.help).contains("(1)"));
}

TEST_CASE_METHOD(WindowFixture, "A value's field closes even if the host withholds the keyboard")
{
    const ui::PointF onValue(55, 92);
    const auto field = [&] { return user.tryFind<juce::TextEditor>("Size"); };
    user.click(dial("Size"), onValue);
    REQUIRE(field() != nullptr);
    field()->setWantsKeyboardFocus(false);
    user.press("escape");

    user.click(dial("Size"), onValue);
    REQUIRE((field() != nullptr && !field()->hasKeyboardFocus(false)));
    user.click("Reverse");
    CHECK(field() == nullptr);
    user.click(dial("Size"), onValue);
    CHECK_NOTHROW(runUntil([&] { return field() == nullptr; }));
}

TEST_CASE_METHOD(WindowFixture, "A double click on a value resets it, and leaves no field open")
{
    const ui::PointF onSeconds(84, 76);
    user.click(dial("Decay"), onSeconds);
    user.type("0.6");
    user.press("return");
    CHECK(control(Control::decay) == Approx(2).epsilon(0.02));
    user.click(dial("Decay"), onSeconds, 2);
    CHECK(control(Control::decay) == 1);
    CHECK(user.tryFind<juce::TextEditor>("Decay") == nullptr);
}

TEST_CASE_METHOD(WindowFixture, "The window's own file dialog takes typed names and clicks")
{
    const auto enter = [&](const juce::String& text)
    {
        user.type(text);
        user.press("return");
        user.settle();
    };
    const auto here = ui::toFile(folder.path()).getFullPathName();
    writeRoom("Hall", 0.3);
    writeFile(folder / "notes.doc", "not listed");

    user.click("Open room");
    enter(here);
    CHECK(user.find<juce::ListBox>("Files").getModel()->getNumRows() == 1);
    enter("Hal.wav");
    CHECK_THAT(described("Open a measured room or a preset"), ContainsSubstring("There is no"));
    user.click(user.find("Files"), ui::PointF(80, 15), 2);
    user.settle();
    CHECK(room().info.name == "Hall");

    // An export replaces any audio but the room's own measurement.
    const auto measured = readAudio(writeRoom("Other", 0.3));
    for (const std::string name : {"Other", "Hall"})
    {
        user.click("Export");
        enter(here + "/" + name);
        user.click("Replace");
        user.settle();
        CHECK((readAudio(folder / (name + ".wav")).channels == measured.channels) ==
              (name == "Hall"));
    }
    CHECK(user.tryFind("File name") == nullptr);
}
} // namespace tailfit::test
