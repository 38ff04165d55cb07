#include "Player/Audio/Reserve.h"
#include "Session/Playing.h"
#include "Support/Catch.h"

#include <list>
#include <thread>

using namespace tailfit;
using namespace tailfit::test;

namespace
{
struct CountedItem : Reserve::Item
{
    explicit CountedItem(const Reserve::Format&) { ++numAlive; }
    ~CountedItem() override { --numAlive; }
    CountedItem(const CountedItem&) = delete;
    CountedItem& operator=(const CountedItem&) = delete;

    static inline std::atomic<size_t> numAlive = 0;
};

/** More than a reserve has spares. */
constexpr size_t numManyUsers = 7;

/** A quarter note then lasts a second. */
constexpr Transport slowBounce{60, true};

std::vector<std::unique_ptr<Session>> manySessions(const Scene& scene)
{
    std::vector<std::unique_ptr<Session>> sessions(numManyUsers);
    std::ranges::generate(sessions, [&] { return sessionFor(scene); });
    return sessions;
}
} // namespace

TEST_CASE("A reserve holds a few spares, and never more than are claimed")
{
    std::list<Reserved<CountedItem>> users;
    users.emplace_back(Reserve::Format{48000, 2});
    CHECK(CountedItem::numAlive == 1);
    while (users.size() < numManyUsers)
        users.emplace_back(Reserve::Format{48000, 2});
    CHECK(CountedItem::numAlive == 4);

    const auto takeAll = [&]
    {
        std::ranges::for_each(users, &Reserve::Claim::take);
        return static_cast<size_t>(std::ranges::count_if(users, &Reserve::Claim::get));
    };
    CHECK(takeAll() >= 4);
    Reserve::refillAll();
    CHECK(takeAll() == numManyUsers);
    Reserve::refillAll();
    CHECK(CountedItem::numAlive == numManyUsers);

    users.emplace_back(Reserve::Format{48000, 2});
    users.clear();
    CHECK(CountedItem::numAlive == 0);
}

TEST_CASE("Many instances that are frozen in one block all hold their sound")
{
    const auto sessions = manySessions(wetScene(roomWithDecay(0.2)));
    for (const auto& session : sessions)
    {
        play(*session, tone(440, 1.2), {});
        session->setControl(Control::freeze, 1);
    }

    // The tone goes on for as long as their threads need to wake.
    for (int block = 0; block < 100; ++block)
    {
        for (const auto& session : sessions)
            play(*session, tone(440, 0.025), {});
        std::this_thread::sleep_for(std::chrono::milliseconds(block < 50 ? 5 : 0));
    }
    for (const auto& session : sessions)
        CHECK(levelDb(play(*session, silenceFor(1), {}), 0.8) > -40);
}

TEST_CASE("Many instances bounce a freeze and a long pre-delay as one does alone")
{
    const auto scene = wetScene(roomWithDecay(0.2), {"freeze=on", "predelay_sync=1/4"});
    const auto dry = joined(tone(440, 0.3), silenceFor(2));
    const auto alone = play(*sessionFor(scene), dry, slowBounce);
    CHECK(levelDb(alone, 0, 0.99) < -200);
    CHECK(levelDb(alone, 2) > -40);
    for (const auto& session : manySessions(scene))
        CHECK(play(*session, dry, slowBounce).channels == alone.channels);
}

TEST_CASE(
    "A pre-delay that becomes a long note leaves no click or hole, and each bounce is the same")
{
    const auto session = sessionFor(wetScene(roomWithDecay(0.2)));
    const auto bounce = [&]
    {
        session->setControl(Control::preDelaySync, 0);
        session->player().reset();
        const auto before = play(*session, tone(440, 1), slowBounce);
        session->setControl(Control::preDelaySync,
                            wetScene({}, {"predelay_sync=1/4"}).controls[Control::preDelaySync]);
        return joined(before, play(*session, joined(tone(440, 2), silenceFor(1.5)), slowBounce));
    };

    const auto first = bounce();
    auto sounding = first;
    for (auto& channel : sounding.channels)
        channel.resize(toSamples(3.9, playingRate));
    CHECK(clickDb(sounding, 440, 0.5) < -45);
    for (int step = 10; step < 30; ++step)
        CHECK(levelDb(first, 0.1 * step, 0.1 * (step + 1)) ==
              Approx(levelDb(first, 0.5, 1)).margin(0.1));
    CHECK(levelDb(first, 3.5, 3.9) == Approx(levelDb(first, 0.5, 1)).margin(0.1));
    CHECK(levelDb(first, 4.4) < -80);
    CHECK((bounce().channels == first.channels));
}
