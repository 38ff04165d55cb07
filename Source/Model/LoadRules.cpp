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
    lockable // It is kept while the mix is locked.
};

struct LoadRule
{
    Control control;

    /** In the order of Load. */
    std::array<OnLoad, static_cast<size_t>(Load::undo) + 1> byLoad;
};

/** Every load sets a control that has no row. A locked mix means a send, where the direct sound of
    a match would double the dry one. */
constexpr auto makeLoadRules()
{
    using enum Control;
    using enum OnLoad;
    // clang-format off
    return std::array{
        //                  preset    program   plainRoom match     undo
        LoadRule{bypass,   {kept,     kept,     kept,     kept,     kept}},
        LoadRule{freeze,   {kept,     kept,     kept,     kept,     kept}},
        LoadRule{mixLock,  {kept,     kept,     kept,     kept,     kept}},
        LoadRule{compare,  {kept,     kept,     kept,     set,      kept}},
        LoadRule{mix,      {lockable, lockable, kept,     lockable, set}},
        LoadRule{output,   {set,      kept,     kept,     lockable, set}},
        LoadRule{direct,   {set,      set,      set,      lockable, set}}};
    // clang-format on
}

constexpr auto loadRules = makeLoadRules();

/** A host that stores a float, or six decimals, moves a control by less than this share of its
    range. */
constexpr float hostRoundingPosition = 1e-5f;
} // namespace

Controls afterLoad(Load load, const Controls& present, Controls loaded)
{
    for (const auto& [control, byLoad] : loadRules)
        if (const auto rule = byLoad[static_cast<size_t>(load)];
            rule == OnLoad::kept || (rule == OnLoad::lockable && present.isOn(Control::mixLock)))
            loaded.set(control, present[control]);
    return loaded;
}

bool loadWouldChange(Load load, const Controls& present, const Controls& loaded)
{
    const auto wanted = afterLoad(load, present, loaded);
    const auto moves = [&](const ControlInfo& info)
    {
        const auto from = present[info.control], to = wanted[info.control];
        return info.scale == ControlScale::whole
                   ? from != to
                   : std::abs(info.toPosition(from) - info.toPosition(to)) > hostRoundingPosition;
    };
    return std::ranges::any_of(controlTable(), moves);
}
} // namespace tailfit
