#include "Dsp/Error.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Hall.h"
#include "Host.h"
#include "Sections.h"
#include "Session/Session.h"
#include "Table.h"

#include <chrono>
#include <thread>

namespace tailfit::bench
{
namespace
{
constexpr size_t effectBlockSize = 64;
constexpr double effectRate = 48000, effectBlockSeconds = effectBlockSize / effectRate;

/** The whole effect on a hall whose response lasts 3 s. */
std::shared_ptr<Session> hallSession(Layout output = Layout::stereo, float drift = 0,
                                     float modulation = 0)
{
    auto request = hallRequest(3);
    auto session = std::make_shared<Session>();
    session->setScene(
        {.main = {request.room},
         .controls =
             request.controls.set(Control::drift, drift).set(Control::modulation, modulation)});
    session->player().prepare({effectRate, Layout::stereo, output});
    return session;
}

Player effectPlayer(const std::shared_ptr<Session>& session, Layout output = Layout::stereo)
{
    return {2, numChannelsOf(output),
            [session](const float* const* inputs, float* const* outputs, size_t count)
            { session->player().process(inputs, outputs, count); }};
}

/** Called back to back, a drifting reverb would outrun its draws, so this one pauses for them. */
Player patientPlayer(const std::shared_ptr<Session>& session)
{
    auto player = effectPlayer(session);
    player.process = [session, numCalls = 0](const float* const* inputs, float* const* outputs,
                                             size_t count) mutable
    {
        if (++numCalls % 1500 == 0)
            std::thread([&] { session->waitUntilSettled(); }).join();
        session->player().process(inputs, outputs, count);
    };
    return player;
}

/** Moves a control to and fro at every block. */
Player draggingPlayer(const std::shared_ptr<Session>& session, Control control, float reach)
{
    auto player = effectPlayer(session);
    player.process = [=, centre = session->control(control), seconds = 0.0](
                         const float* const* inputs, float* const* outputs, size_t count) mutable
    {
        seconds += effectBlockSeconds;
        session->setControl(control, centre + reach * static_cast<float>(std::sin(pi * seconds)));
        session->player().process(inputs, outputs, count);
    };
    return player;
}

/** How far the sound lags a drag. Now and then the tail is turned up from almost nothing, which
    marks the response that has the dragged control's position of that moment. */
std::vector<double> secondsUntilHeard(Control control, float reach)
{
    constexpr float faintDb = -59;
    const auto session = hallSession();
    session->setControl(Control::mix, 1);
    session->setControl(Control::early, infoOf(Control::early).minimum);
    session->waitUntilSettled();

    auto player = effectPlayer(session);
    auto peak = 0.0f;
    Host host({2, 2,
               [&](const float* const* inputs, float* const* outputs, size_t count)
               {
                   player.process(inputs, outputs, count);
                   peak = std::ranges::max(std::span(outputs[0], count));
               }},
              effectBlockSize, effectRate);
    host.play(3);

    auto loudest = 0.0f;
    for (int block = 0; block < 100; ++block)
    {
        host.play(effectBlockSeconds);
        loudest = std::max(loudest, peak);
    }

    using Clock = std::chrono::steady_clock;
    const auto playUntil = [&](const std::function<bool(double seconds)>& isOver)
    {
        const auto start = Clock::now();
        for (size_t block = 1;; ++block)
        {
            host.play(effectBlockSeconds);
            const std::chrono::duration<double> elapsed = Clock::now() - start;
            if (isOver(elapsed.count()))
                return elapsed.count();
            if (elapsed.count() > 10)
                throw Error("a dragged control was never heard");
            std::this_thread::sleep_until(
                start + block * std::chrono::duration<double>(effectBlockSeconds));
        }
    };

    player = draggingPlayer(session, control, reach);
    std::vector<double> delays;
    for (int trial = 0; trial < 15; ++trial)
    {
        session->setControl(Control::tail, faintDb);
        const auto pause = 0.1 + 0.007 * trial;
        playUntil(
            [&, lastLoud = 0.0](double seconds) mutable
            {
                lastLoud = peak > loudest / 20 ? seconds : lastLoud;
                return seconds > lastLoud + pause;
            });
        session->setControl(Control::tail, 0);
        delays.push_back(playUntil([&](double) { return peak > loudest / 20; }));
    }
    return delays;
}

struct Drag
{
    const char* name;
    Control control;
    float reach;
};

constexpr Drag decayDrag{"Decay", Control::decay, 0.1f}, tiltDrag{"Tilt", Control::tilt, 1},
    sizeDrag{"Size", Control::size, 0.1f}, noDrag{"None", Control::tilt, 0};

Timing timingOf(const Drag& drag)
{
    const auto session = hallSession();
    Host(effectPlayer(session), effectBlockSize, effectRate).play(3);
    return Host(draggingPlayer(session, drag.control, drag.reach), effectBlockSize, effectRate)
        .play(6, Pace::realTime);
}
} // namespace

void measureEffect()
{
    std::vector<Host> hosts;
    for (const auto& layout : {Layout::stereo, Layout::surround714, Layout::ambix3})
        hosts.emplace_back(effectPlayer(hallSession(layout), layout), effectBlockSize, effectRate);
    for (const auto drift : {0.5f, 1.0f})
        hosts.emplace_back(patientPlayer(hallSession(Layout::stereo, drift)), effectBlockSize,
                           effectRate);
    for (auto& host : hosts)
        host.play(9);

    // A round lasts a whole number of drift steps: two of 17.3 s, and four of 5 s.
    const auto timings = race(hosts, std::array{200.0, 40.0, 40.0, 9 * 34.7, 9 * 20.1});

    printHeader({"Layout", "CPU", "Against stereo"});
    const auto print = [&](const std::string& name, double cpu) {
        printRow({name, percent(cpu), fixed(cpu / timings.front().cpu, 2)});
    };
    print("Stereo", timings[0].cpu);
    print("Stereo into 7.1.4", timings[1].cpu);
    print("Stereo into third-order Ambisonics", timings[2].cpu);
    print("Stereo, drift at 50%: the audio thread", timings[3].callerCpu);
    print("Stereo, drift at 50%, with its drawing", timings[3].cpu);
    print("Stereo, drift at 100%, with its drawing", timings[4].cpu);
}

void measureBinaural()
{
    struct Case
    {
        const char *name, *setting;
        Layout input, output = Layout::stereo;
    };
    const std::array<Case, 5> cases{
        {{"True stereo", "true_stereo=on", Layout::stereo},
         {"Stereo on a head", "binaural=1", Layout::stereo},
         {"Mono on a head", "binaural=1", Layout::mono},
         {"5.1 on a head", "binaural=1", Layout::surround51},
         {"5.1 on speakers", "binaural=0", Layout::surround51, Layout::surround51}}};

    std::vector<Host> hosts;
    for (const auto& [name, setting, input, output] : cases)
    {
        auto request = hallRequest(3);
        const auto session = std::make_shared<Session>();
        session->setScene({.main = {request.room}, .controls = request.controls.assign(setting)});
        session->player().prepare({effectRate, input, output});
        auto player = effectPlayer(session, output);
        player.numInputs = numChannelsOf(input);
        hosts.emplace_back(player, effectBlockSize, effectRate).play(9);
    }

    const auto timings = race(hosts, std::array{100.0, 100.0, 100.0, 50.0, 50.0});
    printHeader({"Playing", "CPU", "Against true stereo"});
    for (size_t i = 0; i < cases.size(); ++i)
        printRow(
            {cases[i].name, percent(timings[i].cpu), fixed(timings[i].cpu / timings[0].cpu, 2)});
}

void measureModulation()
{
    printHeader({"Layout", "CPU, still", "CPU, modulated", "Ratio"});
    for (const auto& layout : {Layout::mono, Layout::stereo, Layout::surround714, Layout::ambix3})
    {
        std::vector<Host> hosts;
        for (const auto modulation : {0.0f, 1.0f})
            hosts.emplace_back(effectPlayer(hallSession(layout, 0, modulation), layout),
                               effectBlockSize, effectRate);
        for (auto& host : hosts)
            host.play(9);

        const auto seconds = 400 / static_cast<double>(numChannelsOf(layout));
        const auto timings = race(hosts, std::array{seconds, seconds});
        printRow({"Stereo into " + layoutName(layout), percent(timings[0].cpu),
                  percent(timings[1].cpu), fixed(timings[1].cpu / timings[0].cpu, 2)});
    }
}

void measureDragging()
{
    printHeader({"Control", "Mean callback", "99.9th percentile", "CPU of all threads",
                 "Heard after", "At worst"});
    for (const auto& drag : {noDrag, decayDrag, tiltDrag, sizeDrag})
    {
        const auto timing = timingOf(drag);
        const auto delays = secondsUntilHeard(drag.control, drag.reach);
        printRow({drag.name, percent(timing.mean), percent(timing.p999), percent(timing.cpu),
                  milliseconds(median(delays)), milliseconds(std::ranges::max(delays))});
    }
}

std::string measureDraggingQuickly()
{
    printHeader({"Dragged in real time", "99.9th-percentile callback", "CPU of all threads"});
    double cpu = 0, p999 = 0;
    for (const auto& drag : {decayDrag, tiltDrag})
    {
        const auto timing = timingOf(drag);
        printRow({drag.name, percent(timing.p999), percent(timing.cpu)});
        cpu = std::max(cpu, timing.cpu);
        p999 = std::max(p999, timing.p999);
    }
    return "drag_cpu=" + fixed(cpu, 3) + " drag_p999=" + fixed(p999, 4);
}
} // namespace tailfit::bench
