#include "Effect.h"
#include "Hall.h"
#include "Heap.h"
#include "Host.h"
#include "Sections.h"
#include "Table.h"

#include <thread>

namespace tailfit::bench
{
namespace
{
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

struct EffectCase
{
    std::string name;
    Player player;

    /** The audio that it plays in all rounds together. */
    double seconds;
};

/** Races the cases against zita on the hall's two paths, and returns the ratio of the first. */
double raceEffects(const std::vector<EffectCase>& cases)
{
    const auto job = hallJob(3, effectBlockSize);
    std::vector<Host> hosts;
    std::vector<double> seconds{62};
    hosts.emplace_back(fastestOf(zitaPlayers(job), job), job);
    for (const auto& each : cases)
    {
        hosts.emplace_back(each.player, job);
        seconds.push_back(each.seconds);
    }
    for (auto& host : hosts)
        host.play(9);

    const auto timings = race(hosts, seconds);
    printHeader({"Playing", "CPU", "Against the default", "Against zita on two paths"});
    for (size_t c = 0; c < cases.size(); ++c)
    {
        const auto cpu = timings[c + 1].cpu;
        printRow({cases[c].name, percent(cpu), fixed(cpu / timings[1].cpu, 2),
                  fixed(cpu / timings[0].cpu, 2)});
    }
    return timings[1].cpu / timings[0].cpu;
}

EffectCase defaultEffect()
{
    return {"The default, in stereo", effectPlayer(hallSession()), 250};
}
} // namespace

std::string measureEffectQuickly()
{
    return "effect_ratio=" + fixed(raceEffects({defaultEffect()}), 3);
}

void measureEffect()
{
    const auto with = [](std::initializer_list<std::string_view> settings,
                         const Layout& input = Layout::stereo,
                         const Layout& output = Layout::stereo)
    { return effectPlayer(hallSession(settings, input, output)); };

    // A round of Drift lasts two of its steps, of 17.3 s.
    raceEffects(
        {defaultEffect(),
         {"True stereo off", with({"true_stereo=off"}), 150},
         {"True stereo on", with({"true_stereo=on"}), 150},
         {"Both cuts", with({"low_cut=150", "high_cut=8000"}), 150},
         {"Modulation", with({"modulation=1"}), 150},
         {"Drift at 50%, with its drawing", patientPlayer(hallSession({"drift=0.5"})), 9 * 34.7},
         {"Stereo on a head", with({"binaural=on"}), 150},
         {"5.1 on a head", with({"binaural=on"}, Layout::surround51), 50},
         {"5.1", with({}, Layout::surround51, Layout::surround51), 50},
         {"Stereo into 7.1.4", with({}, Layout::stereo, Layout::surround714), 30},
         {"Stereo into third-order Ambisonics", with({}, Layout::stereo, Layout::ambix3), 30}});
}

void measureOpening()
{
    constexpr size_t numInstances = 60;
    printHeader({"60 instances", "Memory", "CPU time to open"});
    for (const auto isSame : {true, false})
    {
        std::vector<SharedText> states;
        for (size_t i = 0; i < numInstances; ++i)
        {
            Session session;
            session.setControl(Control::seed, static_cast<float>(isSame ? 1 : i));
            states.push_back(session.saveState());
        }

        const HeapWatch heap;
        const auto start = cpuSeconds();
        std::vector<Session> sessions(numInstances);
        for (size_t i = 0; i < numInstances; ++i)
        {
            sessions[i].restoreState(*states[i]);
            sessions[i].player().prepare({effectRate});
        }
        printRow({isSame ? "The default hall in each" : "Each with a draw of its own",
                  megabytes(heap.bytesNow()), milliseconds(cpuSeconds() - start)});
    }
}
} // namespace tailfit::bench
