#pragma once

#include "Reverb/Scene.h"

#include <deque>

namespace tailfit::ui
{
/** Whether two scenes differ in anything that undo restores. Bypass, freeze, compare and the mix
    lock are ways of listening, not edits. */
bool differsAsEdit(const Scene& a, const Scene& b);

/** The scenes before and after the present one. They share their rooms, so a step is small. */
class History
{
public:
    /** Keeps the scene that an edit has just replaced, and forgets what could be redone. */
    void remember(Scene before);

    bool canUndo() const { return !past.empty(); }
    bool canRedo() const { return !future.empty(); }

    /** Each returns the scene to play: the present one, if there is no such step. */
    Scene undo(const Scene& present) { return travel(past, future, present); }
    Scene redo(const Scene& present) { return travel(future, past, present); }

private:
    static Scene travel(std::deque<Scene>& from, std::deque<Scene>& to, const Scene& present);

    std::deque<Scene> past, future;
};
} // namespace tailfit::ui
