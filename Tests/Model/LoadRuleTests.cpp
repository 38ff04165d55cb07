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
} // namespace tailfit::test
