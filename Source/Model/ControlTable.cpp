#include "Model/Controls.h"

namespace tailfit
{
namespace
{
using Text = std::string_view;
constexpr std::array<Text, 2> switchChoices{"off", "on"};
constexpr std::array<Text, 3> trueStereoChoices{"off", "tail", "on"};
constexpr std::array<Text, 5> micChoices{"room", "custom", "xy", "ortf", "blumlein"};
constexpr std::array<Text, 3> eqShapeChoices{"bell", "low-shelf", "high-shelf"};
constexpr std::array<Text, 11> syncChoices{"off",   "1/128", "1/64", "1/32", "1/16t", "1/16",
                                           "1/16d", "1/8t",  "1/8",  "1/8d", "1/4"};
constexpr std::array<Text, 16> gateSyncChoices{"off", "1/32", "1/16t", "1/16", "1/16d", "1/8t",
                                               "1/8", "1/8d", "1/4t",  "1/4",  "1/4d",  "1/2t",
                                               "1/2", "1/2d", "1/1",   "2/1"};
constexpr std::array<Text, 2> duckSourceChoices{"input", "sidechain"};
constexpr std::array<Text, 3> slopeChoices{"12", "24", "48"};

constexpr ControlInfo number(Text id, Text name, Text unit, float minimum, float maximum,
                             float initial, ControlScale scale, ControlStage stage, Text help,
                             std::optional<float> off = {})
{
    return {id, name, unit, minimum, maximum, initial, scale, stage, help, off};
}

constexpr ControlInfo choice(Text id, Text name, ControlStage stage, Text help,
                             std::span<const Text> choices = switchChoices)
{
    const auto last = static_cast<float>(choices.size() - 1);
    return {id, name, "", 0, last, 0, ControlScale::choice, stage, help, {}, choices};
}

/** Its ends are those of a switch, which is what stored automation of it holds. */
constexpr ControlInfo switchWithMiddle(Text id, Text name, ControlStage stage, Text help,
                                       std::span<const Text, 3> choices)
{
    return {id, name, "", 0, 1, 0.5f, ControlScale::choice, stage, help, {}, choices};
}

constexpr ControlInfo nodeFactor(Text id, Text name)
{
    return number(id, name, "x", 0.25f, 4, 1, ControlScale::logarithmic, ControlStage::draw,
                  "Factor on the decay time at this node of the curve.");
}

constexpr ControlInfo nodeFrequency(Text id, Text name, float initialHz)
{
    return number(id, name, "Hz", 20, 20000, initialHz, ControlScale::logarithmic,
                  ControlStage::draw, "Frequency of this node of the decay curve.");
}

constexpr ControlInfo bandGain(Text id, Text name)
{
    return number(id, name, "dB", -18, 18, 0, ControlScale::linear, ControlStage::shape,
                  "Boost or cut of this band of the reverb's equaliser.");
}

constexpr ControlInfo bandFrequency(Text id, Text name, float initialHz)
{
    return number(id, name, "Hz", 20, 20000, initialHz, ControlScale::logarithmic,
                  ControlStage::shape, "Centre of this band's bell, or midpoint of its shelf.");
}

constexpr ControlInfo bandQ(Text id, Text name)
{
    return number(id, name, "", 0.25f, 8, 1, ControlScale::logarithmic, ControlStage::shape,
                  "Higher values make this band's bell narrower, or its shelf steeper.");
}

constexpr ControlInfo bandShape(Text id, Text name, EqShape initial)
{
    auto info = choice(id, name, ControlStage::shape, "Whether this band is a bell or a shelf.",
                       eqShapeChoices);
    info.initial = static_cast<float>(initial);
    return info;
}

constexpr ControlInfo controlRow(Control control, int versionHint, ControlInfo info)
{
    info.control = control;
    info.versionHint = versionHint;
    return info;
}

constexpr std::array<ControlInfo, numControls> makeControlTable()
{
    using enum ControlStage;
    using ControlScale::linear, ControlScale::logarithmic, ControlScale::squared,
        ControlScale::whole;
    return {{
#define TAILFIT_CONTROL(enumerator, ...) controlRow(Control::enumerator, __VA_ARGS__),
#include "Model/ControlTable.inc"
#undef TAILFIT_CONTROL
    }};
}

constexpr auto allControls = makeControlTable();
} // namespace

std::span<const ControlInfo, numControls> controlTable()
{
    return allControls;
}

const ControlInfo& infoOf(Control control)
{
    return allControls[static_cast<size_t>(control)];
}

std::optional<Control> findControl(std::string_view id)
{
    for (const auto& info : allControls)
        if (info.id == id)
            return info.control;
    return std::nullopt;
}
} // namespace tailfit
