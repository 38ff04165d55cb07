#include "Session/Playing.h"
#include "Support/Catch.h"

#include <chrono>
#include <thread>

using namespace tailfit;
using namespace tailfit::test;

TEST_CASE("Noise has no gap and no bump through an edit or a change of room")
{
    const auto room = roomWithDecay(0.2);
    const auto before = whiteNoise(playingRate, 2, 0.6, 1),
               after = whiteNoise(playingRate, 2, 0.3, 2);
    const auto playEdit = [&](const Scene& from, const Scene& to)
    {
        const auto session = sessionFor(from);
        play(*session, before);
        session->setScene(to);
        return play(*session, after);
    };

    const auto first = wetScene(room);
    const auto unchanged = playEdit(first, first);
    const std::array edits{wetScene(room, {"decay=1.1"}),      wetScene(room, {"decay=2"}),
                           wetScene(room, {"seed=5"}),         wetScene(room, {"size=2"}),
                           wetScene(room, {"low_cut=100"}),    wetScene(room, {"reverse=on"}),
                           wetScene(room, {"true_stereo=on"}), wetScene(roomWithDecay(0.4))};
    for (size_t edit = 0; edit < edits.size(); ++edit)
    {
        const auto changed = playEdit(edits[edit], edits[edit]);
        const auto changing = playEdit(first, edits[edit]);
        for (int step = 0; step < 10; ++step)
        {
            const auto level = [&](const Signal& wet)
            { return levelDb(wet, 0.025 * step, 0.025 * (step + 1)); };
            CAPTURE(edit, step);
            CHECK(level(changing) > std::min(level(unchanged), level(changed)) - 1);
            CHECK(level(changing) < std::max(level(unchanged), level(changed)) + 1);
        }
    }
}

TEST_CASE("A preview gives way to the full draw once the control rests")
{
    const auto [control, value] = GENERATE(table<Control, float>(
        {{Control::decay, 0.9f}, {Control::size, 1.1f}, {Control::highCut, 5000.0f}}));
    CAPTURE(infoOf(control).id);
    auto scene = wetScene(roomWithDecay(0.6));
    const auto session = sessionFor(scene);
    scene.controls.set(control, value);
    const auto expected = play(*sessionFor(scene), impulses(1));
    session->setControl(control, value);

    // Only the redraw thread draws here. The limit is there for a failure, and times nothing.
    const auto limit = std::chrono::steady_clock::now() + std::chrono::seconds(60);
    double difference = 0;
    while (difference > -100 && std::chrono::steady_clock::now() < limit)
    {
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
        play(*session, silenceFor(0.2), {});
        difference = differenceDb(expected, play(*session, impulses(1), {}));
    }
    CHECK(difference <= -100);
}

TEST_CASE("The tail rings on through an edit that makes it longer")
{
    const auto room = roomWithDecay(0.3);
    const auto tailAfterEdit = [&](const Scene& scene)
    {
        const auto session = sessionFor(scene);
        play(*session, impulses(0.1));
        session->setControl(Control::decay, 4);
        play(*session, silenceFor(0.1));
        return play(*session, silenceFor(1));
    };
    CHECK(differenceDb(tailAfterEdit(wetScene(room, {"decay=4"})), tailAfterEdit(wetScene(room))) <
          -90);
}
