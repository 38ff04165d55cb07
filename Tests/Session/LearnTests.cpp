#include "Files/Audio/AudioWriter.h"
#include "Match/MadeRecordings.h"
#include "Model/DecayCurve.h"
#include "Player/Audio/InputTap.h"
#include "Session/Playing.h"
#include "Support/Catch.h"
#include "Support/RealTimeWatch.h"

#include <thread>

using namespace tailfit;
using namespace tailfit::test;

namespace
{
Signal talkInRoom(double t60Seconds, double seconds)
{
    auto talk = babbleInRoom(t60Seconds, seconds);
    talk.channels.push_back(talk.channels.front());
    return talk;
}

double playingT30(const Session& session)
{
    return decaySecondsAt(session.status().main.room->model(), 1000);
}
} // namespace

TEST_CASE("Learning never allocates, frees or locks in the callback, and ends by itself",
          "[realtime]")
{
    if (RealTimeWatch::skipIfUnavailable())
        return;

    const auto session = sessionFor(wetScene(roomWithDecay(0.05)));
    auto talk = talkInRoom(0.8, 32);
    RealTimeFaults faults;
    session->listen(Listening::room);
    forEachBlock(talk, 256,
                 [&](float* const* channels, size_t, size_t count)
                 {
                     const RealTimeWatch watch(faults);
                     session->player().process(channels, channels, count);
                 });
    while (session->status().fit.isBusy)
        std::this_thread::sleep_for(std::chrono::milliseconds(5));

    CHECK(faults.allocations == 0);
    CHECK(faults.frees == 0);
    CHECK(faults.locks == 0);
    CHECK(playingT30(*session) == Approx(0.8).epsilon(0.2));
}

TEST_CASE("A bounce goes on while the reverb listens, and a locked mix keeps its levels")
{
    const auto session = sessionFor(wetScene(roomWithDecay(0.05), {"mix_lock=1", "decay=2"}));
    session->listen(Listening::room);
    play(*session, joined(silenceFor(35), talkInRoom(0.5, 10)), bouncing, 4096);
    CHECK(session->status().fit.listening == Listening::room);

    session->stopListening();
    session->waitUntilSettled();
    CHECK(playingT30(*session) == Approx(0.5).epsilon(0.2));
    CHECK(session->control(Control::decay) == 1);
    CHECK_FALSE(session->controls().isOn(Control::direct));
    CHECK(session->takeControlsBeforeLoad().value()[Control::decay] == 2);
}

TEST_CASE("A take holds finite samples, and ends when the sample rate changes")
{
    InputTap tap;
    const Setup setup{8000, Layout::mono};
    tap.prepare(setup);
    InputTap::Listener take(tap, setup, 1);
    const std::array samples{0.0f, 0.5f, std::nanf(""), -0.25f};
    const auto* input = samples.data();
    tap.write(&input, samples.size());
    CHECK_FALSE(take.hasEnded());

    tap.prepare({16000, Layout::mono});
    tap.write(&input, samples.size());
    CHECK(take.hasEnded());
    CHECK(take.finish().channels.front() == std::vector{0.5f, 0.0f, -0.25f});
}

TEST_CASE("Takes come and go while the audio thread writes", "[storm]")
{
    InputTap tap;
    const Setup setup{8000, Layout::mono};
    tap.prepare(setup);
    std::atomic<bool> isDone{false};
    std::thread audio(
        [&]
        {
            const std::vector<float> ones(16, 1);
            for (const auto* input = ones.data(); !isDone; std::this_thread::yield())
                tap.write(&input, ones.size());
        });
    for (int round = 0; round < 50; ++round)
    {
        InputTap::Listener take(tap, setup, 0.1);
        while (take.fraction() == 0)
            std::this_thread::yield();
        const auto heard = take.finish().channels.front();
        CHECK(heard == std::vector<float>(heard.size(), 1));
    }
    isDone = true;
    audio.join();
}

TEST_CASE("A file that is too long for a response is matched as a recording", "[slow]")
{
    const TemporaryFolder folder;
    auto talk = babbleInRoom(0.6, 12);
    talk.channels.front().resize(toSamples(125, talk.sampleRate));
    writeAudio(folder / "Scene.wav", talk);

    const auto session = sessionFor(wetScene(roomWithDecay(0.05)));
    session->loadFiles({{folder / "Scene.wav"}});
    session->waitUntilSettled();
    CHECK(playingT30(*session) == Approx(0.6).epsilon(0.2));

    Session reopened;
    reopened.restoreState(*session->saveState());
    CHECK(reopened.status().main.room->estimate()->bands.size() == 7);
    CHECK(reopened.controls() == session->controls());
}
