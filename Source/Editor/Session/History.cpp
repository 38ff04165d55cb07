#include "Editor/Session/History.h"

namespace tailfit::ui
{
namespace
{
constexpr size_t mostUndoSteps = 100;

Controls listeningAs(Controls controls, const Controls& other)
{
    using enum Control;
    for (const auto control : {bypass, freeze, compare, mixLock})
        controls.set(control, other[control]);
    return controls;
}
} // namespace

bool differsAsEdit(const Scene& a, const Scene& b)
{
    return a.main.model != b.main.model || a.partner.model != b.partner.model ||
           listeningAs(a.controls, b.controls) != b.controls;
}

void History::remember(Scene before)
{
    past.push_back(std::move(before));
    if (past.size() > mostUndoSteps)
        past.pop_front();
    future.clear();
}

Scene History::travel(std::deque<Scene>& from, std::deque<Scene>& to, const Scene& present)
{
    if (from.empty())
        return present;

    auto scene = std::move(from.back());
    from.pop_back();
    to.push_back(present);
    scene.controls = listeningAs(scene.controls, present.controls);
    return scene;
}
} // namespace tailfit::ui
