#include "Dsp/Error.h"
#include "Dsp/Maths.h"
#include "Hall.h"
#include "Host.h"
#include "Reverb/Reverb.h"
#include "Sections.h"
#include "Table.h"

namespace tailfit::bench
{
namespace
{
constexpr size_t effectBlockSize = 64;
constexpr double effectRate = 48000, effectBlockSeconds = effectBlockSize / effectRate;

/** The whole effect on a hall whose response lasts 3 s. */
std::shared_ptr<Reverb> hallReverb(Layout output = Layout::stereo, float drift = 0)
{
    auto request = hallRequest(3);
    auto reverb = std::make_shared<Reverb>();
    reverb->setScene(
        {.main = {request.room}, .controls = request.controls.set(Control::drift, drift)});
    reverb->prepare({effectRate, Layout::stereo, output});
    return reverb;
}

Host hostOf(const std::shared_ptr<Reverb>& reverb, Layout output = Layout::stereo,
            const Transport& transport = {})
{
    return {{2, numChannelsOf(output),
             [reverb, transport](const float* const* inputs, float* const* outputs, size_t count)
             { reverb->process(inputs, outputs, count, transport); }},
            effectBlockSize,
            effectRate};
}

/** Plays two reverbs side by side in real time, and times how long a move of one reverb's control
    takes to make their outputs differ. */
std::vector<double> secondsUntilHeard(Control control, float change)
{
    const std::array reverbs{hallReverb(), hallReverb()};
    auto difference = false;
    Host host({2, 4,
               [&](const float* const* inputs, float* const* outputs, size_t count)
               {
                   reverbs[0]->process(inputs, outputs, count);
                   reverbs[1]->process(inputs, outputs + 2, count);
                   difference =
                       !std::equal(outputs[0], outputs[0] + count, outputs[2],
                                   [](float a, float b) { return std::abs(a - b) < 1e-4f; });
               }},
              effectBlockSize, effectRate);
    host.play(3);

    std::vector<double> delays(7);
    for (auto& delay : delays)
    {
        const auto value = reverbs[0]->control(control) + (change = -change);
        const auto start = std::chrono::steady_clock::now();
        reverbs[0]->setControl(control, value);
        while (!difference && delay < 5)
        {
            host.play(2 * effectBlockSeconds, Pace::realTime);
            delay = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        }

        reverbs[1]->setControl(control, value);
        for (const auto& reverb : reverbs)
            reverb->waitUntilSettled();
        host.play(0.5);
        if (difference)
            throw Error("two reverbs with the same controls sound different");
    }
    return delays;
}

void printDrag(const std::string& name, Control control, float reach)
{
    const auto reverb = hallReverb();
    const auto centre = reverb->control(control);
    auto seconds = 0.0;
    Host host({2, 2,
               [&](const float* const* inputs, float* const* outputs, size_t count)
               {
                   seconds += effectBlockSeconds;
                   if (seconds > 3)
                       reverb->setControl(
                           control, centre + reach * static_cast<float>(std::sin(pi * seconds)));
                   reverb->process(inputs, outputs, count);
               }},
              effectBlockSize, effectRate);
    host.play(3);

    const auto timing = host.play(3, Pace::realTime);
    reverb->waitUntilSettled();
    const auto delays = secondsUntilHeard(control, reach);
    printRow({name, percent(timing.mean), percent(timing.p999), percent(timing.cpu),
              milliseconds(median(delays)), milliseconds(std::ranges::max(delays))});
}
} // namespace

void measureEffect()
{
    // Called back to back, a drifting reverb would outrun its draws, so that one is a bounce.
    std::array hosts{hostOf(hallReverb()),
                     hostOf(hallReverb(Layout::surround714), Layout::surround714),
                     hostOf(hallReverb(Layout::ambix3), Layout::ambix3),
                     hostOf(hallReverb(Layout::stereo, 0.5f), Layout::stereo, {.isOffline = true})};
    for (auto& host : hosts)
        host.play(4);
    const auto timings = race(hosts, std::array{200.0, 50.0, 50.0, 350.0});

    printHeader({"The whole effect", "CPU", "Against stereo"});
    constexpr std::array names{"Stereo", "Stereo into 7.1.4", "Stereo into third-order Ambisonics",
                               "Stereo, drift at 50%, its draws included"};
    for (size_t h = 0; h < hosts.size(); ++h)
        printRow({names.at(h), percent(timings[h].cpu), fixed(timings[h].cpu / timings[0].cpu, 2)});
}

void measureDragging()
{
    printHeader({"Control", "Mean callback", "99.9th percentile", "CPU of all threads",
                 "A move is heard after", "At worst"});
    printDrag("Decay, which draws again", Control::decay, 0.1f);
    printDrag("Tilt, which reshapes the draw", Control::tilt, 1);
}
} // namespace tailfit::bench
