#include "Player/Wakeup.h"
#include "Support/Catch.h"

#include <chrono>
#include <future>

namespace tailfit::test
{
TEST_CASE("Notifications before a wait end that wait, and no later one")
{
    Wakeup wakeup;
    wakeup.notify();
    wakeup.notify();
    wakeup.wait();

    auto second = std::async(std::launch::async, [&] { wakeup.wait(); });
    CHECK(second.wait_for(std::chrono::milliseconds(20)) == std::future_status::timeout);
    wakeup.notify();
}

TEST_CASE("Two threads that wake each other in turn lose no notification", "[storm]")
{
    // A lost one would leave both asleep. The count is not atomic, so a sanitizer also checks that
    // a notification publishes what was written before it.
    constexpr int numRounds = 2000;
    Wakeup ping, pong;
    int count = 0;
    const auto answer = [&]
    {
        for (int round = 0; round < numRounds; ++round)
        {
            ping.wait();
            ++count;
            pong.notify();
        }
    };

    const auto partner = std::async(std::launch::async, answer);
    int numOutOfStep = 0;
    for (int round = 1; round <= numRounds; ++round)
    {
        ping.notify();
        pong.wait();
        numOutOfStep += count != round ? 1 : 0;
    }
    CHECK(numOutOfStep == 0);
}
} // namespace tailfit::test
