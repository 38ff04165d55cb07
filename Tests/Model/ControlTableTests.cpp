#include "Dsp/Error.h"
#include "Model/Controls.h"
#include "Model/Layout.h"
#include "Support/Catch.h"

#include <cmath>

namespace tailfit::test
{
TEST_CASE("Every control is declared in its place, with a default inside its range")
{
    for (size_t i = 0; i < numControls; ++i)
    {
        const auto& info = controlTable()[i];
        CAPTURE(info.id);
        CHECK(static_cast<size_t>(info.control) == i);
        CHECK((findControl(info.id) == info.control));
        CHECK(info.minimum <= info.initial);
        CHECK(info.initial <= info.maximum);
        CHECK(Controls()[info.control] == info.initial);
        CHECK_FALSE(info.help.empty());
    }
}

TEST_CASE("A value survives its knob position and its text")
{
    for (const auto& info : controlTable())
        for (const auto position : {0.0f, 0.3f, 0.77f, 1.0f})
        {
            const auto value = info.fromPosition(position);
            const auto text = info.toText(value);
            CAPTURE(info.id, text);
            CHECK(info.fromPosition(info.toPosition(value)) == Approx(value).margin(1e-4));
            REQUIRE(info.fromText(text).has_value());
            CHECK(info.toPosition(*info.fromText(text)) ==
                  Approx(info.toPosition(value)).margin(0.01));
        }
}

TEST_CASE("Setting clamps, and assigning names what is wrong")
{
    Controls controls;
    CHECK(controls.set(Control::decay, 100)[Control::decay] == 4);
    CHECK(controls.set(Control::decay, std::nanf(""))[Control::decay] == 1);
    CHECK(controls.assign("mix=0.25")[Control::mix] == 0.25f);

    CHECK_THROWS_WITH(controls.assign("loudness=1"), ContainsSubstring("loudness"));
    CHECK_THROWS_WITH(controls.assign("decay=5"), ContainsSubstring("decay"));
    CHECK_THROWS_WITH(controls.assign("decay=long"), ContainsSubstring("decay"));
    CHECK_THROWS_AS(controls.assign("decay"), Error);
    CHECK(controls[Control::decay] == 1);
}

TEST_CASE("A change concerns only its own stage")
{
    const auto changed = Controls().set(Control::decay, 2);
    CHECK_FALSE(changed.agrees({}, ControlStage::draw));
    CHECK(changed.agrees({}, ControlStage::shape));
    CHECK(changed.agrees({}, ControlStage::live));
}

TEST_CASE("Every layout is read back from its name")
{
    for (const auto& row : layoutTable())
    {
        CHECK(layoutName(row.layout) == row.name);
        CHECK(parseLayout(row.name) == row.layout);
    }
    CHECK_FALSE(parseLayout("hexagonal").has_value());
}

TEST_CASE("The controls of the first release keep their order and their version hint")
{
    constexpr std::array released{
        "mix",       "mix_lock",    "output",      "predelay",    "predelay_sync", "direct",
        "early",     "tail",        "decay",       "curve1",      "curve2",        "curve3",
        "curve4",    "curve5",      "curve6",      "curve1_hz",   "curve2_hz",     "curve3_hz",
        "curve4_hz", "curve5_hz",   "curve6_hz",   "size",        "density",       "character",
        "width",     "mono_bass",   "true_stereo", "low_cut",     "high_cut",      "tilt",
        "attack",    "gate",        "reverse",     "duck",        "seed",          "compare",
        "mics",      "mic_spacing", "mic_angle",   "mic_pattern", "mic_turn",      "mic_tilt",
        "morph",     "drift",       "freeze",      "bypass"};
    REQUIRE(numControls >= released.size());
    for (size_t i = 0; i < numControls; ++i)
    {
        const auto& info = controlTable()[i];
        CAPTURE(info.id);
        if (i < released.size())
        {
            CHECK(std::string(info.id) == released[i]);
            CHECK(info.versionHint == 1);
        }
        else
            CHECK(info.versionHint > 1);
    }
}

TEST_CASE("Every named layout lists its speakers once each, and pairs all that are to one side")
{
    for (const auto& row : layoutTable())
    {
        CAPTURE(row.name);
        const auto speakers = speakersOf(row.layout);
        for (size_t c = 0; c < speakers.size(); ++c)
            CHECK(channelWith(speakers[c].role, row.layout) == c);
        for (const auto side : {SpeakerSide::left, SpeakerSide::right})
            if (!speakers.empty())
                CHECK(std::ranges::count(speakers, side, &Speaker::side) ==
                      std::ssize(mirroredPairsOf(row.layout)));
    }
}

TEST_CASE("A number typed over a value is in the unit that was displayed")
{
    const auto typed = [](Control control, std::string_view text, float displayed)
    { return infoOf(control).fromTypedText(text, displayed).value_or(-1); };
    CHECK(typed(Control::width, "150", 1) == Approx(1.5));
    CHECK(typed(Control::width, "1", 1) == Approx(0.01));
    CHECK(typed(Control::eq2Hz, "20", 2500) == 20000);
    CHECK(typed(Control::eq2Hz, "20", 450) == 20);
    CHECK(typed(Control::eq2Hz, "300", 2500) == 300);
    CHECK(typed(Control::eq2Hz, "2.5", 450) == 2500);
    CHECK(typed(Control::gate, "2", 1500) == 2000);
    CHECK(typed(Control::gate, "200", 1500) == 200);
    CHECK(typed(Control::gate, "off", 1500) == 10000);
    CHECK(typed(Control::gate, "soon", 1500) == -1);
}
} // namespace tailfit::test
