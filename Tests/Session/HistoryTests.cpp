#include "Session/Playing.h"
#include "Support/Catch.h"

using namespace tailfit;
using namespace tailfit::test;

TEST_CASE("Quick edits of one control are one step of undo, which leaves Bypass alone")
{
    History history;
    auto scene = wetScene(roomWithDecay(0.1));
    const auto edit = [&](Control control, float value, int atMilliseconds)
    {
        const auto time = History::Clock::time_point(std::chrono::milliseconds(atMilliseconds));
        const History::Gesture gesture{scene, time, {control}};
        scene.controls.set(control, value);
        return history.record(gesture, scene, time);
    };

    CHECK(edit(Control::decay, 2, 1000));
    CHECK(edit(Control::decay, 3, 1100));
    CHECK(edit(Control::decay, 4, 5000));
    CHECK_FALSE(edit(Control::bypass, 1, 6000));

    for (const auto decay : {3.0f, 1.0f})
    {
        scene = history.undo(scene).value();
        CHECK(scene.controls[Control::decay] == decay);
        CHECK(scene.controls.isOn(Control::bypass));
    }
    CHECK_FALSE(history.canUndo());
    CHECK(history.redo(scene).value().controls[Control::decay] == 3);
}

TEST_CASE("Each side of A/B has its own scene and its own steps")
{
    History history;
    const auto a = wetScene(roomWithDecay(0.1)), b = wetScene(roomWithDecay(0.2), {"tilt=1"});
    CHECK_FALSE(history.switchSide(a));
    history.record(a);

    CHECK(history.switchSide(b).value().main.room == a.main.room);
    CHECK_FALSE(history.canUndo());
    CHECK(history.switchSide(a).value().controls == b.controls);
    CHECK(history.canUndo());
}
