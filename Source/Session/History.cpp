#include "Session/History.h"

#include "Model/LoadRules.h"

namespace tailfit
{
namespace
{
constexpr size_t maxUndoSteps = 100;

/** Edits of the same controls that are closer in time than this merge into one step. It is longer
    than the gaps between wheel steps or key repeats, and shorter than a second thought. */
constexpr std::chrono::milliseconds mergeGesturesTime(250);

bool differsForUndo(const Scene& earlier, const Scene& present)
{
    return earlier.main.room != present.main.room || earlier.partner.room != present.partner.room ||
           afterLoad(Load::undo, present.controls, earlier.controls) != present.controls;
}
} // namespace

void History::Steps::push(Scene before)
{
    undo.push_back(std::move(before));
    if (undo.size() > maxUndoSteps)
        undo.pop_front();
    redo.clear();
}

void History::record(Scene before)
{
    steps.push(std::move(before));
    lastTouched.clear();
}

bool History::record(const Gesture& gesture, const Scene& after, Clock::time_point end)
{
    if (!differsForUndo(gesture.before, after))
        return false;

    if (gesture.touched.empty() || gesture.touched != lastTouched ||
        gesture.start > lastEnd + mergeGesturesTime)
        steps.push(gesture.before);
    lastTouched = gesture.touched;
    lastEnd = end;
    return true;
}

std::optional<Scene> History::step(std::deque<Scene>& from, std::deque<Scene>& to,
                                   const Scene& present)
{
    lastTouched.clear();
    if (from.empty())
        return std::nullopt;

    auto scene = std::move(from.back());
    from.pop_back();
    to.push_back(present);
    scene.controls = afterLoad(Load::undo, present.controls, scene.controls);
    return differsForUndo(scene, present) ? std::optional(std::move(scene)) : std::nullopt;
}

std::optional<Scene> History::switchSide(const Scene& present)
{
    lastTouched.clear();
    isOnB = !isOnB;
    std::swap(steps, otherSteps);
    auto other = std::exchange(otherSide, present);
    if (other)
        other->controls = afterLoad(Load::scene, present.controls, other->controls);
    return other;
}

void History::copyToOtherSide(const Scene& present)
{
    if (auto replaced = std::exchange(otherSide, present))
        otherSteps.push(std::move(*replaced));
}

void History::forgetSteps()
{
    steps = otherSteps = {};
    lastTouched.clear();
}
} // namespace tailfit
