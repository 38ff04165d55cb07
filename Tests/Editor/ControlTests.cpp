#include "Editor/EditorFixture.h"
#include "Support/Catch.h"

#include <set>

namespace tailfit::test
{
namespace
{
struct ControlFixture : EditorFixture
{
    ui::Dial& dial(const juce::String& name) const { return user.find<ui::Dial>(name); }

    ui::Editor editor{processor};
    Driver user{editor};
};

/** Counts a window's repaints. It covers the window, but lets mouse events through. */
struct PaintCounter : juce::Component
{
    void paint(juce::Graphics&) override { ++count; }
    int count = 0;
};

struct GestureLog : juce::AudioProcessorParameter::Listener
{
    void parameterValueChanged(int, float) override { text += "."; }
    void parameterGestureChanged(int, bool starts) override { text += starts ? "(" : ")"; }
    std::string text;
};
} // namespace

TEST_CASE_METHOD(ControlFixture, "Dragging a node changes the sound there, and undo brings it back")
{
    editor.setWidth(GENERATE(as<int>(), ui::Editor::smallestWidth, 1400));
    user.drop({writeRoom("Hall", 0.8)});
    user.settle();
    REQUIRE(room().info.name == "Hall");
    const auto before = renderResponse();
    CHECK(octaveT30(before, 500) == Approx(0.8).epsilon(0.1));

    auto& node = user.find("Curve node 3");
    const auto startY = node.getY();
    user.drag(node, {0, -64});
    CHECK(std::abs(node.getY() - (startY - 64)) <= 1);
    CHECK(control(Control::curve3Hz) == 500);
    const auto factor = control(Control::curve3);
    REQUIRE(factor > 1.5);

    const auto after = renderResponse();
    CHECK(octaveT30(after, 500) / octaveT30(before, 500) == Approx(factor).epsilon(0.12));
    CHECK(octaveT30(after, 4000) == Approx(octaveT30(before, 4000)).epsilon(0.05));

    user.click("Undo");
    CHECK(octaveT30(renderResponse(), 500) == Approx(octaveT30(before, 500)).epsilon(0.001));
    user.press("command + z");
    CHECK(room().info.name == "Start");
    CHECK_FALSE(user.find<juce::Button>("Undo").isEnabled());

    user.click("Redo");
    user.press("command + shift + z");
    CHECK(room().info.name == "Hall");
    CHECK(control(Control::curve3) == Approx(factor));
}

TEST_CASE_METHOD(ControlFixture, "A dial is dragged, typed into, stepped and reset")
{
    GestureLog log;
    processor.parameter(Control::preDelay).addListener(&log);
    user.drag(dial("Pre-delay"), {0, -110});
    processor.parameter(Control::preDelay).removeListener(&log);
    CHECK(control(Control::preDelay) == Approx(125).epsilon(0.01));
    CHECK(log.text == "(...)");

    user.type("42");
    user.press("return");
    CHECK(control(Control::preDelay) == Approx(42));

    user.click(dial("Mix"));
    user.type("40");
    user.press("return");
    CHECK(control(Control::mix) == Approx(0.4));
    user.press("cursor up");
    CHECK(control(Control::mix) == Approx(0.42));

    user.type("1x2");
    user.press("return");
    CHECK(control(Control::mix) == Approx(0.42));
    CHECK_THAT(processor.session().status().message.text, ContainsSubstring("0 % to 100 %"));

    user.click(dial("Pre-delay"), {}, 2);
    CHECK(control(Control::preDelay) == 0);
}

TEST_CASE_METHOD(ControlFixture, "Decay is typed in the seconds that it shows, or as a factor")
{
    dial("Decay").enter(GENERATE("0.75", "0.75 s", "750ms", "2.5x"));
    CHECK(control(Control::decay) == Approx(2.5).epsilon(0.05));
}

TEST_CASE_METHOD(ControlFixture, "A click on a panel ends typing and gives no widget the keys")
{
    user.click(dial("Mix"));
    user.type("40");
    user.click(*dial("Mix").getParentComponent(), ui::PointF(4, 4));
    user.type("7");
    user.press("return");
    CHECK(editor.mainComponent().hasKeyboardFocus(false));
    CHECK(control(Control::mix) == Approx(0.4));
    CHECK(control(Control::preDelay) == 0);
}

TEST_CASE_METHOD(ControlFixture, "The contours follow the response that is playing")
{
    const auto secondsTo30Db = [&](double hz)
    {
        user.settle();
        const auto& shown = user.find<ui::DecayPage>("Decay time against frequency").contours();
        size_t band = 0;
        while (ui::DecayContours::bandHz(band) < hz)
            ++band;
        return shown ? shown->seconds[4][band] : -1;
    };
    dial("Decay").enter("4x");
    CHECK(secondsTo30Db(1000) == Approx(0.55).margin(0.1)); // Half of 1.2 s, less the colour.
    CHECK(secondsTo30Db(100) > 0.3);
    editor.viewModel().set(Control::lowCut, 2000);
    CHECK(secondsTo30Db(100) == 0);
    dial("Gate").enter("200");
    CHECK(secondsTo30Db(4000) == Approx(0.2).margin(0.03));
}

TEST_CASE_METHOD(ControlFixture, "The host's automation shows, and is no step of undo")
{
    processor.parameter(Control::mix).setValueNotifyingHost(0.25f);
    runUntil([&] { return dial("Mix").value() == 0.25f; });
    user.click("Freeze");
    CHECK(control(Control::freeze) == 1);
    CHECK_FALSE(editor.viewModel().history().canUndo());

    user.click("Vary");
    CHECK(control(Control::seed) != 1);
    user.press("command + z");
    CHECK(control(Control::seed) == 1);
    CHECK(control(Control::mix) == 0.25f);
    CHECK(control(Control::freeze) == 1);
}

TEST_CASE_METHOD(ControlFixture, "Every control has a named widget, and the tab key reaches it")
{
    user.drop({writeRoom("Hall", 0.3)});
    user.settle();
    user.click("Close the message");
    std::set<juce::String> names;
    const auto collect = [&]
    {
        for (auto* component : user.showing())
            if (component->getWantsKeyboardFocus() && component != &editor.mainComponent())
            {
                INFO(typeid(*component).name());
                CHECK(Driver::nameOf(*component).isNotEmpty());
                if (auto* helped = dynamic_cast<juce::TooltipClient*>(component))
                    CHECK(helped->getTooltip().isNotEmpty());
            }
        for (int i = 0; i < 100; ++i)
        {
            editor.getPeer()->handleKeyPress(juce::KeyPress(juce::KeyPress::tabKey));
            names.insert(Driver::nameOf(*juce::Component::getCurrentlyFocusedComponent()));
        }
    };
    for (const auto* page :
         {"Decay", "Envelope", "Equaliser", "Stage", "Microphones", "Morph", "Design", "Match"})
    {
        user.click(page);
        user.click("Ducking options");
        collect();
    }

    for (const auto& info : controlTable())
    {
        INFO(info.name);
        CHECK(names.contains(info.control == Control::compare ? "Measurement"
                             : info.control == Control::seed  ? "Variation"
                                                              : ui::fromUtf8(info.name)));
    }
}

TEST_CASE_METHOD(ControlFixture, "A knob of a standard pair makes a custom pair from it")
{
    user.click("Microphones");
    user.click("ORTF");
    user.drag(dial("Mic angle"), {0, -22});
    CHECK(infoOf(Control::mics).toText(control(Control::mics)) == "custom");
    CHECK(control(Control::micSpacing) == Approx(0.17).epsilon(0.001));
    CHECK(control(Control::micAngle) == Approx(128).margin(0.5));

    user.click("Undo");
    CHECK(infoOf(Control::mics).toText(control(Control::mics)) == "ortf");
}

TEST_CASE_METHOD(ControlFixture, "The design page plays what it shows")
{
    user.click("Design");
    CHECK(room().info.name == "Start");
    user.click("Decay time");
    dial("Target T60").enter("0.7");
    CHECK(octaveT30(renderResponse(), 1000) == Approx(0.7).epsilon(0.06));

    auto& roomView = user.find<ui::RoomView>("Sketch of the room");
    const auto from = *room().recipe()->source;
    const auto start = roomView.project(from);
    user.drag(roomView, roomView.project({5, 50, from.z}) - start, start);
    CHECK(room().recipe()->source->x == Approx(5).margin(0.05));
    CHECK(room().recipe()->source->y == Approx(6.5)); // It stops short of the wall.
    user.click("Undo");
    CHECK(room().recipe()->source == from);

    // The listener cannot sit in the source, so the last room plays on.
    const auto listener = room().recipe()->listener;
    dial("Listener from back").enter(juce::String(from.x));
    CHECK(room().recipe()->listener == listener);
}

TEST_CASE_METHOD(ControlFixture, "The window paints nothing while nothing changes")
{
    PaintCounter counter;
    counter.setInterceptsMouseClicks(false, false);
    counter.setBounds(editor.getLocalBounds());
    editor.addAndMakeVisible(counter);
    const auto paintsInAWhile = [&]
    {
        counter.count = 0;
        runFor(300);
        editor.getPeer()->performAnyPendingRepaintsNow();
        return counter.count;
    };
    runUntil([&] { return paintsInAWhile() > 0; });
    for (const auto* page :
         {"Analysis", "Envelope", "Equaliser", "Stage", "Microphones", "Design", "Match", "Decay"})
    {
        user.click(page);
        user.settle();
        CHECK_NOTHROW(runUntil([&] { return paintsInAWhile() == 0; }));
    }

    processor.parameter(Control::mix).setValueNotifyingHost(0.5f);
    CHECK_NOTHROW(runUntil([&] { return paintsInAWhile() > 0; }));
}

TEST_CASE_METHOD(EditorFixture,
                 "A window reopens at its size and page, whatever the saved text says")
{
    {
        ui::Editor editor(processor);
        Driver(editor).click("Design");
        editor.setWidth(900);
    }
    {
        ui::Editor editor(processor);
        CHECK(editor.getWidth() == 900);
        CHECK(Driver(editor).tryFind("Design a room") != nullptr);
    }
    for (const auto* text : {"[", R"({"width": 99999999, "page": -4})", R"({"width": "wide"})"})
    {
        processor.session().setWindowState(text);
        CHECK(ui::Editor(processor).getWidth() <= ui::Editor::largestWidth);
    }
}
} // namespace tailfit::test
