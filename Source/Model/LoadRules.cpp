#include "Model/LoadRules.h"

#include <algorithm>
#include <cmath>

namespace tailfit
{
namespace
{
enum class OnLoad
{
    set,
    kept,
    lockable,  // It is kept while the mix is locked.
    ifChanged, // It is kept unless the load has another value than the default.
    ifBoth     // It is kept in either of those cases.
};

struct LoadRule
{
    Control control;

    /** In the order of Load. */
    std::array<OnLoad, static_cast<size_t>(Load::undo) + 1> byLoad;
};

/** The last row stands for all other controls. A locked mix means a send, where the direct sound of
    a match would double the dry one. Output is the user's trim, so only a preset that needs another
    level moves it, and no factory preset does. */
constexpr auto makeLoadRules()
{
    using enum Control;
    using enum OnLoad;
    // clang-format off
    return std::array{
        //                    plainRoom  preset     match     scene     undo
        LoadRule{bypass,     {kept,      kept,      kept,     kept,     kept}},
        LoadRule{freeze,     {kept,      kept,      kept,     kept,     kept}},
        LoadRule{mixLock,    {kept,      kept,      kept,     kept,     kept}},
        LoadRule{duckSource, {kept,      kept,      kept,     kept,     kept}},
        LoadRule{binaural,   {kept,      kept,      kept,     set,      set}},
        LoadRule{compare,    {kept,      kept,      set,      kept,     kept}},
        LoadRule{mix,        {ifBoth,    lockable,  lockable, lockable, set}},
        LoadRule{output,     {kept,      ifChanged, lockable, set,      set}},
        LoadRule{direct,     {kept,      set,       lockable, set,      set}},
        LoadRule{decay,      {kept,      set,       set,      set,      set}}};
    // clang-format on
}

constexpr auto loadRules = makeLoadRules();

OnLoad ruleFor(Control control, Load load)
{
    const auto row = std::ranges::find(loadRules, control, &LoadRule::control);
    return (row == loadRules.end() ? loadRules.back() : *row).byLoad[static_cast<size_t>(load)];
}

bool isSetBy(Load load, const ControlInfo& info, const Controls& present, const Controls& loaded)
{
    using enum OnLoad;
    const auto rule = ruleFor(info.control, load);
    const auto isLocked = present.isOn(Control::mixLock) && (rule == lockable || rule == ifBoth);
    const auto isDefault =
        loaded[info.control] == info.initial && (rule == ifChanged || rule == ifBoth);
    return rule != kept && !isLocked && !isDefault;
}

/** A host that stores a float, or six decimals, moves a control by less than this share of its
    range. */
constexpr float hostRoundingPosition = 1e-5f;

bool differIn(const ControlInfo& info, const Controls& a, const Controls& b)
{
    const auto from = a[info.control], to = b[info.control];
    return info.scale == ControlScale::whole
               ? from != to
               : std::abs(info.toPosition(from) - info.toPosition(to)) > hostRoundingPosition;
}
} // namespace

DisplacedLevels levelsOf(const Controls& controls)
{
    return {controls[Control::mix], controls[Control::output]};
}

Controls withoutDeparting(const Controls& present, const SetControls& departing)
{
    const auto beneath = Controls()
                             .set(Control::mix, departing.displaced.mix)
                             .set(Control::output, departing.displaced.output);
    auto left = present;
    for (const auto& info : controlTable())
        if (isSetBy(Load::preset, info, present, departing.controls) &&
            !differIn(info, present, departing.controls))
            left.set(info.control, beneath[info.control]);
    return left;
}

Controls afterLoad(Load load, const Controls& present, Controls loaded)
{
    for (const auto& info : controlTable())
        if (!isSetBy(load, info, present, loaded))
            loaded.set(info.control, present[info.control]);
    return loaded;
}

bool differ(const Controls& a, const Controls& b)
{
    return std::ranges::any_of(controlTable(),
                               [&](const ControlInfo& info) { return differIn(info, a, b); });
}

Controls controlsSetBy(const Room& room)
{
    return isFilter(room.sound) ? Controls().set(Control::mix, 1) : Controls();
}
} // namespace tailfit
