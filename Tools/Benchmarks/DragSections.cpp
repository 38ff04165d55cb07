#include "Dsp/Error.h"
#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Effect.h"
#include "Host.h"
#include "Sections.h"
#include "Table.h"

#include <chrono>
#include <thread>

namespace tailfit::bench
{
namespace
{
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

struct Drag
{
    const char* name;
    Control control;
    float reach;

    /** A control that is applied in the same way, and a value at which it all but mutes the reverb.
     */
    Control marker = Control::early;
    float mutingValue = -59;
};

constexpr Drag decayDrag{"Decay", Control::decay, 0.1f, Control::tail},
    sizeDrag{"Size", Control::size, 0.1f},
    tiltDrag{"Tilt", Control::tilt, 1, Control::highCut, 500}, noDrag{"None", Control::tilt, 0};

/** How far the sound lags a drag. Now and then the marker returns to its default, which marks the
    sound that has the dragged control's position of that moment. */
std::vector<double> secondsUntilHeard(const Drag& drag)
{
    const auto session =
        drag.marker == Control::highCut
            ? hallSession({"mix=1", "low_cut=2000", "high_cut_slope=48", "low_cut_slope=48"})
            : hallSession({"mix=1", drag.marker == Control::early ? "tail=off" : "early=off"});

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

    player = draggingPlayer(session, drag.control, drag.reach);
    std::vector<double> delays;
    for (int trial = 0; trial < 15; ++trial)
    {
        session->setControl(drag.marker, drag.mutingValue);
        const auto pause = 0.1 + 0.007 * trial;
        playUntil(
            [&, lastLoud = 0.0](double seconds) mutable
            {
                lastLoud = peak > loudest / 20 ? seconds : lastLoud;
                return seconds > lastLoud + pause;
            });
        session->setControl(drag.marker, infoOf(drag.marker).initial);
        delays.push_back(playUntil([&](double) { return peak > loudest / 20; }));
    }
    return delays;
}

Timing timingOf(const Drag& drag)
{
    const auto session = hallSession();
    Host(effectPlayer(session), effectBlockSize, effectRate).play(3);
    return Host(draggingPlayer(session, drag.control, drag.reach), effectBlockSize, effectRate)
        .play(6, Pace::realTime);
}
} // namespace

void measureDragging()
{
    printHeader({"Control", "Mean callback", "99.9th percentile", "CPU of all threads",
                 "Heard after", "At worst"});
    for (const auto& drag : {noDrag, decayDrag, tiltDrag, sizeDrag})
    {
        const auto timing = timingOf(drag);
        const auto delays = secondsUntilHeard(drag);
        printRow({drag.name, percent(timing.mean), percent(timing.p999), percent(timing.cpu),
                  milliseconds(median(delays)), milliseconds(std::ranges::max(delays))});
    }
}

std::string measureDraggingQuickly()
{
    printHeader({"Dragged in real time", "99.9th-percentile callback", "CPU of all threads"});
    const auto atRest = timingOf(noDrag);
    printRow({noDrag.name, percent(atRest.p999), percent(atRest.cpu)});
    double cpu = 0, p999 = 0;
    for (const auto& drag : {decayDrag, tiltDrag})
    {
        const auto timing = timingOf(drag);
        printRow({drag.name, percent(timing.p999), percent(timing.cpu)});
        cpu = std::max(cpu, timing.cpu);
        p999 = std::max(p999, timing.p999);
    }
    return "drag_cpu=" + fixed(cpu, 3) + " drag_p999=" + fixed(p999, 4) +
           " drag_spike=" + fixed(p999 / atRest.p999, 2);
}
} // namespace tailfit::bench
