#include "Dsp/Maths.h"
#include "Engine/VectorOps.h"
#include "Heap.h"
#include "Host.h"
#include "Sections.h"
#include "Table.h"

#include <hwy/targets.h>

#include <array>

namespace tailfit::bench
{
namespace
{
/** Warms the hosts up, races them, and prints the cost of each against the first, which has no name
    and no row. Returns those ratios. */
std::vector<double> printRace(const std::string& title, const std::vector<std::string>& names,
                              std::span<Host> hosts, const std::vector<double>& secondsEach)
{
    for (auto& host : hosts)
        host.play(3.5);
    const auto timings = race(hosts, secondsEach);

    printHeader({title, "CPU, against one stereo instance", "99.9th-percentile callback"});
    std::vector<double> ratios;
    for (size_t h = 1; h < hosts.size(); ++h)
    {
        ratios.push_back(timings[h].callerCpu / timings.front().callerCpu);
        printRow({names[h - 1], fixed(ratios.back(), ratios.back() < 10 ? 2 : 0),
                  percent(timings[h].p999)});
    }
    return ratios;
}

double raceInstances()
{
    const auto stereo = Routing::perOutput(2, 2);
    std::vector<Player> players;
    for (uint64_t seed = 1; seed <= 32; ++seed)
        players.push_back(tailfitPlayer(fullBandJob(3, stereo, 64, 48000, seed)));

    const Player all{2, 2,
                     [&](const float* const* inputs, float* const* outputs, size_t count)
                     {
                         for (const auto& player : players)
                             player.process(inputs, outputs, count);
                     }};
    const auto job = fullBandJob(3, stereo);
    std::array hosts{Host(tailfitPlayer(job), job), Host(all, job)};
    return printRace("Instances", {"32, each with a different room"}, hosts, {200, 18.5}).front();
}

/** Left, right, and their sum for the centre. Nothing goes to the LFE. */
Routing surroundRouting()
{
    auto routing = Routing::perOutput(2, 12);
    routing.numInputs = 3;
    routing.routes[2].input = 2;
    routing.routes[3] = {1, 11, 3};
    routing.routes.pop_back();
    return routing;
}
} // namespace

void measureSilence()
{
    const auto job = fullBandJob(3, Routing::perOutput(2, 2));
    Host host(tailfitPlayer(job), job);
    std::vector<Timing> busy, silent;
    std::array<std::vector<Timing>, 11> fading;
    for (int round = 0; round < 9; ++round)
    {
        host.setGain(1);
        host.play(4);
        busy.push_back(host.play(6));

        // 30 dB a second passes through the denormal numbers, which end near -900 dB.
        host.setGain(1, static_cast<float>(dbToGain(-30.0 * 64 / 48000)));
        for (auto& part : fading)
            part.push_back(host.play(3));

        host.setGain(0);
        silent.push_back(host.play(40));
    }

    Timing dearest;
    for (const auto& part : fading)
        dearest = std::ranges::max(dearest, medianOf(part), {}, &Timing::mean);

    printHeader({"Input", "Mean callback, against noise"});
    const auto print = [&](const std::string& name, const Timing& timing) {
        printRow({name, fixed(timing.mean / medianOf(busy).mean, 2)});
    };
    print("Noise fading to nothing: the dearest 3 s", dearest);
    print("Silence, after the tail", medianOf(silent));
}

void measureMemory()
{
    printHeader({"Kernel and convolver", "Playing", "Peak while loading"});
    const auto print = [](const std::string& name, const Job& job)
    {
        const HeapWatch heap;
        const auto convolver = makeConvolver(job);
        Host(playerOf(convolver, job.routing), job).play(0.01);
        convolver->collectGarbage();
        printRow({name, megabytes(heap.bytesNow()), megabytes(heap.peakBytes())});
    };

    const auto stereo = Routing::perOutput(2, 2);
    print("Stereo, 3 s", fullBandJob(3, stereo));
    print("Stereo, 10 s", fullBandJob(10, stereo));
    print("True stereo, 10 s", fullBandJob(10, Routing::matrix(2, 2)));
    print("Stereo, 60 s at 96 kHz", fullBandJob(60, stereo, 64, 96000));
}

void measureInstances()
{
    raceInstances();
}

std::string measureInstancesQuickly()
{
    return "instances_ratio=" + fixed(raceInstances(), 1);
}

void measureInstructionSets()
{
    const auto job = fullBandJob(3, Routing::perOutput(2, 2));
    std::vector<std::string> names;
    std::vector<Host> hosts;
    for (auto targets = hwy::SupportedTargets(); targets != 0; targets &= targets - 1)
    {
        // A convolver keeps the instruction set that it was made with.
        hwy::SetSupportedTargetsForTest(targets & -targets);
        const auto* name = hwy::TargetName(targets & -targets);
        if (std::string_view(name) == engine::vectorOps().instructionSet)
        {
            names.emplace_back(name);
            hosts.emplace_back(tailfitPlayer(job), job);
        }
    }
    hwy::SetSupportedTargetsForTest(0);
    names.erase(names.begin());
    printRace("Limited to", names, hosts, std::vector(hosts.size(), 40.0));
}

void measureLayouts()
{
    const auto stereo = Routing::perOutput(2, 2);
    std::vector<Host> hosts;
    for (const auto& routing :
         {stereo, Routing::matrix(2, 2), surroundRouting(), Routing::perOutput(1, 16)})
    {
        const auto job = fullBandJob(3, routing);
        hosts.emplace_back(tailfitPlayer(job), job);
    }

    printRace("Layout", {"True stereo", "Stereo into 7.1.4", "Third-order Ambisonics"}, hosts,
              {120, 60, 30, 30});
}
} // namespace tailfit::bench
