#include "Analysis/BandFilters.h"
#include "Design/Designer.h"
#include "Editor/EditorFixture.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
double energyLevelDb(std::span<const float> samples)
{
    double sum = 0;
    for (const double sample : samples)
        sum += sample * sample;
    return powerToDb(sum);
}

double thirdLevelDb(const Signal& response, double hz)
{
    return energyLevelDb(
        filterBand(response.channels[0], response.sampleRate, FilterBand::third(hz)));
}

std::vector<std::string> markedTabs(const Driver& user)
{
    std::vector<std::string> names;
    for (auto* child : user.find("Pages").getChildren())
        if (const auto& tab = dynamic_cast<ui::FlatButton&>(*child); tab.isMarked())
            names.push_back(tab.getButtonText().toStdString());
    return names;
}
} // namespace

TEST_CASE_METHOD(WindowFixture, "Dragging a band of the equaliser changes the level there")
{
    editor.setWidth(ui::Editor::smallestWidth);
    const auto before = renderResponse();
    user.click("Equaliser");
    auto& node = user.find("EQ node 3");
    const auto start = node.getPosition();
    user.drag(node, {-120, -60});
    CHECK(node.getPosition().getDistanceFrom(start.translated(-116, -60)) <= 2);
    const auto hz = control(Control::eq3Hz), gainDb = control(Control::eq3Gain);
    REQUIRE((hz < 1500 && gainDb > 6));
    CHECK(dial("EQ 3 gain").value() == gainDb);

    const auto after = renderResponse();
    CHECK(thirdLevelDb(after, hz) - thirdLevelDb(before, hz) == Approx(gainDb).margin(0.5));
    CHECK(thirdLevelDb(after, 9000) == Approx(thirdLevelDb(before, 9000)).margin(0.5));

    user.find<juce::ComboBox>("EQ 3 shape").setSelectedItemIndex(2, juce::sendNotificationSync);
    CHECK(thirdLevelDb(renderResponse(), 9000) - thirdLevelDb(before, 9000) ==
          Approx(gainDb).margin(0.5));
    user.click("Undo");
    user.click("Undo");
    CHECK(processor.controls() == Controls().set(Control::mix, 1));

    user.drag(user.find("Low cut node"), {400, 0});
    CHECK(dial("Low cut").value() > 250);
    CHECK(thirdLevelDb(renderResponse(), 80) < thirdLevelDb(before, 80) - 18);
    user.click(user.find("Low cut node"), {}, 2);
    CHECK_FALSE(processor.controls().isOn(Control::lowCut));
}

TEST_CASE_METHOD(WindowFixture, "The spectrum shows the wet signal, and falls when the audio stops")
{
    user.click("Equaliser");
    auto& page = user.find<ui::EqualiserPage>("Equaliser curve");
    const auto& levels = page.spectrum().levelsDb();
    constexpr size_t point = 100;
    const auto step = twoPi * ui::LiveSpectrum::hzAt(point) / rate;

    // At a mix of 100 % the output is the wet signal.
    juce::AudioBuffer<float> buffer(2, 800);
    juce::MidiBuffer midi;
    for (int block = 0, n = 0; block < 40; ++block)
    {
        for (int i = 0; i < buffer.getNumSamples(); ++i, ++n)
            for (const auto c : {0, 1})
                buffer.setSample(c, i, static_cast<float>(0.1 * std::sin(step * n)));
        processor.processBlock(buffer, midi);
        page.updateSpectrum();
    }
    const auto wetPower =
        square(buffer.getRMSLevel(0, 0, 800)) + square(buffer.getRMSLevel(1, 0, 800));
    CHECK(levels[point] == Approx(powerToDb(wetPower)).margin(0.5));
    CHECK(levels[point + 18] < levels[point] - 40);
    CHECK_NOTHROW(runUntil([&] { return levels[point] == ui::LiveSpectrum::floorDb; }));
}

TEST_CASE_METHOD(WindowFixture, "The stage view drags distance and pan as one step")
{
    editor.viewModel().setRoom(asLoaded(designRoom({.t60Seconds = 0.3})));
    user.click("Stage");
    user.click("Direct sound");
    const auto directDb = [&](size_t channel)
    { return energyLevelDb(std::span(renderResponse().channels[channel]).first(60)); };
    const auto before = directDb(0);

    auto& view = user.find<ui::StageView>("Stage view");
    const auto home = view.project(1, 0);
    user.drag(view, view.project(2, 0) - home, home);
    CHECK(directDb(0) - before == Approx(-6).margin(1));

    runFor(300); // Quicker gestures on the same controls merge.
    user.drag(view, view.project(0.5f, 0.8f) - view.project(2, 0), view.project(2, 0));
    CHECK(control(Control::distance) == Approx(0.5).epsilon(0.02));
    CHECK(control(Control::pan) == Approx(0.8).margin(0.02));
    CHECK(directDb(1) - directDb(0) > 8);
    user.click("Undo");
    CHECK(control(Control::distance) == Approx(2).epsilon(0.02));
    CHECK(control(Control::pan) == 0);

    dial("Pan").enter("L 40");
    CHECK(control(Control::pan) == Approx(-0.4));
    dial("Distance").enter("8.6 m"); // The room's own is 4.3 m.
    CHECK(control(Control::distance) == Approx(2).epsilon(0.01));
    user.click(view, view.project(4, 1), 2);
    CHECK((control(Control::distance) == 1 && control(Control::pan) == 0));
}

TEST_CASE_METHOD(WindowFixture, "A page that changes the sound has a mark on its tab")
{
    CHECK(markedTabs(user).empty());
    for (const auto& [setting, tab] : {std::pair{"curve2=2", "Decay"},
                                       {"gate=200", "Envelope"},
                                       {"eq4_gain=-3", "Equaliser"},
                                       {"low_cut=100", "Equaliser"},
                                       {"pan=0.2", "Stage"},
                                       {"distance=2", "Stage"},
                                       {"mics=xy", "Microphones"}})
    {
        editor.viewModel().setScene(
            {editor.viewModel().status().main, {}, Controls().assign(setting)});
        CHECK(markedTabs(user) == std::vector<std::string>{tab});
    }

    // These do nothing: a band without gain, a morph without a second room, and a pair not in use.
    editor.viewModel().setScene(
        {editor.viewModel().status().main,
         {},
         Controls().assign("eq1_hz=300").assign("morph=1").assign("mic_angle=20")});
    CHECK(markedTabs(user).empty());
    user.click("Design");
    user.click("Play this room");
    CHECK(markedTabs(user) == std::vector<std::string>{"Design"});
}

TEST_CASE_METHOD(WindowFixture, "Binaural is one more choice of microphones, and takes a head")
{
    user.click("Microphones");
    user.click("XY");
    user.click("Binaural");
    CHECK(control(Control::binaural) == 1);
    CHECK(user.tryFind("Mic spacing") == nullptr);
    user.click("ORTF");
    CHECK(control(Control::binaural) == 0);
    editor.viewModel().undo();
    CHECK(control(Control::binaural) == 1);

    user.click("Room's own");
    user.drop({std::filesystem::absolute("Tests/Head/Fixtures/ring.sofa")});
    user.settle();
    CHECK(control(Control::binaural) == 1);
    CHECK(editor.viewModel().status().head != nullptr);
    user.click("Built-in head");
    user.settle();
    CHECK(editor.viewModel().status().head == nullptr);
}

TEST_CASE_METHOD(WindowFixture, "A surround input on a stereo output shows the head that hears it")
{
    REQUIRE(processor.setBusesLayout(
        {{juce::AudioChannelSet::create5point1(), {}}, {juce::AudioChannelSet::stereo()}}));
    processor.prepareToPlay(rate, 512);
    user.click("Microphones");
    user.settle();
    CHECK(control(Control::binaural) == 0);
    CHECK(user.tryFind("Load head") != nullptr);

    user.click("ORTF");
    CHECK(user.find<juce::Button>("Binaural").getToggleState());
    CHECK(control(Control::mics) == 0);
}

TEST_CASE_METHOD(WindowFixture, "The header names what is heard")
{
    user.click("Morph");
    user.drop({writeRoom("Hall", 0.4)}, 0.2f);
    user.settle();
    CHECK(described("Presets") == "Hall");
    user.drop({writeRoom("Cellar", 0.3)}, 0.8f);
    user.settle();
    dial("Morph").enter("40");
    CHECK(described("Presets") == "Morph 40 %: Hall + Cellar, changed");
    dial("Morph").enter("100");
    user.click("Decay");
    CHECK(described("Presets") == "Morph 100 %: Cellar, changed");
    CHECK(markedTabs(user) == std::vector<std::string>{"Morph"});
    user.click("Measurement");
    CHECK(described("Presets") == "Measurement: Hall, changed");
    CHECK(ui::reasonOf(dial("Size")).contains("Switch to Model"));
}
} // namespace tailfit::test
