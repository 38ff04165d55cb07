#pragma once

#include "Session/Scene.h"

#include <chrono>
#include <deque>

namespace tailfit
{
/** Undo and redo, for each of the two sides of the A/B switch. It only keeps scenes: the caller
    plays those that it returns. Scenes share their rooms, so a step takes little memory. */
class History
{
public:
    using Clock = std::chrono::steady_clock;

    /** One edit by the user, such as a drag. */
    struct Gesture
    {
        Scene before;
        Clock::time_point start = {};
        std::vector<Control> touched = {};
    };

    /** Adds a step for a change that was no gesture, as when a fit finishes. */
    void record(Scene before);

    /** Adds a step, unless the gesture changed nothing that undo restores, or continues the last
        one. Returns whether it changed anything. */
    bool record(const Gesture& gesture, const Scene& after, Clock::time_point end);

    bool canUndo() const { return !steps.undo.empty(); }
    bool canRedo() const { return !steps.redo.empty(); }

    /** These return the scene to play, if there is one and it differs from the present one. */
    std::optional<Scene> undo(const Scene& present)
    {
        return step(steps.undo, steps.redo, present);
    }
    std::optional<Scene> redo(const Scene& present)
    {
        return step(steps.redo, steps.undo, present);
    }

    /** The other side starts as a copy of the present one, so the first switch returns nothing. */
    std::optional<Scene> switchSide(const Scene& present);
    void copyToOtherSide(const Scene& present);
    bool isOnSideB() const { return isOnB; }

    /** Drops the steps of both sides, and keeps the sides. */
    void forgetSteps();

private:
    struct Steps
    {
        std::deque<Scene> undo, redo;

        void push(Scene before);
    };

    std::optional<Scene> step(std::deque<Scene>& from, std::deque<Scene>& to, const Scene& present);

    Steps steps, otherSteps;
    std::optional<Scene> otherSide;
    bool isOnB = false;

    std::vector<Control> lastTouched;
    Clock::time_point lastEnd;
};
} // namespace tailfit
