#include "Model/LoadRules.h"
#include "Support/Catch.h"

namespace tailfit::test
{
namespace
{
Controls controlsWith(std::initializer_list<std::string_view> settings)
{
    Controls controls;
    for (const auto setting : settings)
        controls.assign(setting);
    return controls;
}
} // namespace

TEST_CASE("A preset leaves bypass, freeze and compare alone, and the mix while it is locked")
{
    const auto preset = controlsWith({"mix=0.2", "decay=2"});
    CHECK(afterLoad(Load::preset, controlsWith({"bypass=on", "freeze=on", "compare=on", "tilt=1"}),
                    preset) ==
          controlsWith({"bypass=on", "freeze=on", "compare=on", "mix=0.2", "decay=2"}));
    CHECK(afterLoad(Load::preset, controlsWith({"mix=1", "mix_lock=on"}), preset) ==
          controlsWith({"mix=1", "mix_lock=on", "decay=2"}));
}

TEST_CASE("Output is the user's, unless a preset stores another level")
{
    const auto trimmed = controlsWith({"output=-6"});
    CHECK(afterLoad(Load::preset, trimmed, {}) == trimmed);
    CHECK(afterLoad(Load::plainRoom, trimmed, {}) == trimmed);
    CHECK(afterLoad(Load::preset, trimmed, controlsWith({"output=3"}))[Control::output] == 3);
}

TEST_CASE("What a preset set goes with it, control by control, unless the user has moved it")
{
    const auto preset = controlsWith({"mix=0.2", "gate=300", "tilt=1"});
    CHECK(withoutDeparting(preset, {preset}) == Controls());
    CHECK(withoutDeparting(controlsWith({"mix=0.2", "gate=300", "tilt=2", "size=2"}), {preset}) ==
          controlsWith({"tilt=2", "size=2"}));
    CHECK(withoutDeparting(controlsWith({"mix=0.2", "mix_lock=on"}), {preset}) ==
          controlsWith({"mix=0.2", "mix_lock=on"}));

    // A host that stores six decimals has moved nothing.
    const auto& gate = infoOf(Control::gate);
    const auto rounded = gate.fromPosition(gate.toPosition(300) + 5e-7f);
    CHECK(withoutDeparting(Controls(preset).set(Control::gate, rounded), {preset}) == Controls());
}

TEST_CASE("Mix and Output go back to the user's own, and a trim that no preset set stays")
{
    const SetControls match{controlsWith({"mix=1", "output=-4"}), {0.6f, -6}};
    CHECK(withoutDeparting(match.controls, match) == controlsWith({"mix=0.6", "output=-6"}));
    CHECK(withoutDeparting({}, {{}, {0.3f, -6}}) == Controls());
}
} // namespace tailfit::test
