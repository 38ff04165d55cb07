#include "Dsp/Random.h"
#include "Files/Preset/FactoryRooms.h"
#include "Player/Audio/WetTap.h"
#include "Session/Playing.h"
#include "Support/Catch.h"
#include "Support/RealTimeWatch.h"

#include <atomic>
#include <chrono>
#include <mutex>
#include <thread>

using namespace tailfit;
using namespace tailfit::test;

namespace
{
/** Calls a function over and over on a thread of its own, until it is destroyed. */
class Repeater
{
public:
    explicit Repeater(std::function<void()> step)
        : thread(
              [this, repeated = std::move(step)]
              {
                  for (; !isDone; std::this_thread::sleep_for(std::chrono::microseconds(300)))
                      repeated();
              })
    {
    }

    ~Repeater()
    {
        isDone = true;
        thread.join();
    }

private:
    std::atomic<bool> isDone{false};
    std::thread thread;
};

/** Plays one block of noise of a random length. False if the output is not finite. */
bool playRandomBlock(Session& session, Random& random, bool isOffline = false)
{
    std::array<std::array<float, 700>, 6> samples{};
    std::array<float*, 6> channels{};
    for (size_t c = 0; c < channels.size(); ++c)
        channels[c] = samples[c].data();
    for (auto& sample : samples.front())
        sample = static_cast<float>(random.uniform(-1, 1));

    session.player().process(channels.data(), channels.data(), random.below(700),
                             {random.uniform(60, 180), isOffline});
    return std::ranges::all_of(samples.front(), [](float x) { return std::isfinite(x); });
}

void moveAtRandom(Session& session, Random& random, const ControlInfo& info)
{
    session.setControl(info.control, info.fromPosition(static_cast<float>(random.uniform())));
}
} // namespace

TEST_CASE("The real-time watch sees an allocation, a free and a lock", "[realtime]")
{
    if (RealTimeWatch::skipIfUnavailable())
        return;

    RealTimeFaults faults;
    std::mutex mutex;
    {
        const RealTimeWatch watch(faults);
        const std::lock_guard lock(mutex);
        whiteNoise(playingRate, 1, 0.01, 1);
    }
    CHECK(faults.allocations > 0);
    CHECK(faults.frees == faults.allocations);
    CHECK(faults.locks == 1);
}

TEST_CASE("The callback never allocates, frees or locks while rooms load and controls move",
          "[realtime]")
{
    if (RealTimeWatch::skipIfUnavailable())
        return;

    const auto output = GENERATE(Layout::stereo, Layout::surround51);
    const auto session =
        sessionFor(wetScene(roomWithDecay(0.05)), {playingRate, Layout::stereo, output});
    session->player().wetTap().open();
    RealTimeFaults faults;
    std::atomic<size_t> numBlocks = 0, controlToMove = numControls;
    std::atomic<bool> isFinite = true, mustChoose = false;
    {
        Random random(1);
        const Repeater audio(
            [&]
            {
                // All that a host may call from its audio thread.
                const RealTimeWatch watch(faults);
                if (const auto index = controlToMove.exchange(numControls); index < numControls)
                {
                    const auto& info = controlTable()[index];
                    const auto isAtRest = session->control(info.control) == info.initial;
                    const auto moved = info.initial == info.maximum ? info.minimum : info.maximum;
                    session->setControl(info.control, isAtRest ? moved : info.initial);
                }
                if (mustChoose.exchange(false))
                    session->chooseFactoryRoom(0);
                if (random.below(200) == 0)
                    session->player().reset();

                isFinite = playRandomBlock(*session, random) &&
                           session->player().tailSeconds() > 0 && isFinite;
                session->player().takePeaks();
                ++numBlocks;
            });

        const auto letItPlay = [&](size_t count)
        {
            const auto waitForBlocks = [&](size_t end)
            {
                while (numBlocks < end)
                    std::this_thread::sleep_for(std::chrono::microseconds(200));
            };
            waitForBlocks(numBlocks + 2);
            session->waitUntilSettled();
            waitForBlocks(numBlocks + count);
        };

        mustChoose = true;
        letItPlay(10);
        session->fit(madeMeasurement(0.1));
        letItPlay(10);
        session->setRoom(roomWithDecay(0.06), Slot::partner);
        for (const auto& info : controlTable())
            for (int move = 0; move < 2; ++move)
            {
                controlToMove = static_cast<size_t>(info.control);
                letItPlay(info.control == Control::freeze || info.control == Control::drift ? 150
                                                                                            : 3);
            }
        session->restoreState(*session->saveState());
        letItPlay(10);
    }

    CHECK(faults.allocations == 0);
    CHECK(faults.frees == 0);
    CHECK(faults.locks == 0);
    CHECK(isFinite);
    CHECK(session->status().message.text.empty());
}

TEST_CASE("A storm of loads, edits, cancels, rate changes and destruction", "[storm]")
{
    const std::array rooms{roomWithDecay(0.05), roomWithDecay(0.08)};
    const auto measurement = madeMeasurement(0.1);
    std::atomic<bool> isSound = true;

    for (uint64_t round = 0; round < 3; ++round)
    {
        std::atomic<Session*> listened = nullptr;
        Session session(
            [&]
            {
                if (const auto* self = listened.load())
                    self->status();
            });
        listened = &session;
        session.setScene(wetScene(rooms[0], {"drift=1"}));
        const auto state = *session.saveState();

        Random hostRandom(round, 1), windowRandom(round, 2), random(round, 3);
        std::atomic<size_t> numBlocks = 0;
        const Repeater host(
            [&]
            {
                if (numBlocks % 40 == 0)
                    session.player().prepare(
                        {hostRandom.below(2) == 0 ? 8000.0 : 11025.0, Layout::stereo,
                         hostRandom.below(3) == 0 ? Layout::quad : Layout::stereo});
                moveAtRandom(session, hostRandom, controlTable()[hostRandom.below(numControls)]);
                if (!playRandomBlock(session, hostRandom, numBlocks++ % 40 >= 37))
                    isSound = false;
            });
        const Repeater window(
            [&]
            {
                moveAtRandom(session, windowRandom,
                             controlTable()[windowRandom.below(numControls)]);
                session.player().takePeaks();
                session.setWindowState("open");
                if (!session.status().main.room || !(session.player().tailSeconds() > 0))
                    isSound = false;
            });

        const std::array<std::function<void()>, 8> actions{
            [&] { session.fit(measurement); },
            [&] { session.fit(measurement, {Keep::nothing}, Slot::partner); },
            [&] { session.cancelFit(); },
            [&] { session.setRoom(rooms[random.below(2)], static_cast<Slot>(random.below(2))); },
            [&] { session.restoreState(random.below(2) == 0 ? state : *session.saveState()); },
            [&] { session.loadFiles({{"no such file.wav"}}); },
            [&] { session.player().reset(); },
            [&] { session.waitUntilSettled(); }};
        for (size_t i = 0; i < 2 * actions.size() || numBlocks < 90; ++i)
        {
            actions[i < actions.size() ? i : random.below(actions.size())]();
            std::this_thread::sleep_for(std::chrono::milliseconds(random.below(4)));
        }
        session.fit(madeMeasurement(2));
    }
    CHECK(isSound);
}

TEST_CASE("Automation that never rests holds up no restore, export or bounce", "[storm]")
{
    const auto session = sessionFor(wetScene(roomWithDecay(0.05)));
    const auto state = *session->saveState();
    Random random(1);
    const Repeater automation([&] { moveAtRandom(*session, random, infoOf(Control::decay)); });

    for (int round = 0; round < 3; ++round)
    {
        session->restoreState(state);
        CHECK(levelDb(session->exportedResponse().signal) > -80);
        CHECK(levelDb(play(*session, impulses(0.04))) > -80);
        play(*session, silenceFor(0.01), {});
    }
}

TEST_CASE("Many reverbs can be made and played at once from different threads", "[storm]")
{
    const auto scene = wetScene(roomWithDecay(0.07));
    std::vector<Signal> results(12);
    std::vector<std::thread> threads;
    threads.reserve(results.size());
    for (size_t i = 0; i < results.size(); ++i)
        threads.emplace_back(
            [&, i] { results[i] = render(scene, impulses(0.01, 2, 9000.0 + 1000.0 * (i % 4))); });
    for (auto& thread : threads)
        thread.join();

    for (size_t i = 4; i < results.size(); ++i)
        CHECK(differenceDb(results[i % 4], results[i]) < -120);
}
