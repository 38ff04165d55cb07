#pragma once

#include "Players.h"

#include <span>

namespace tailfit::bench
{
struct Timing
{
    /** Of all the program's threads and of the calling one, as shares of one core. */
    double cpu = 0, callerCpu = 0;

    /** Of the time that a callback takes, as shares of its deadline. Calls during which the system
        gave the core to another thread are left out: a real-time thread keeps its core. */
    double mean = 0, p999 = 0, worst = 0;
};

enum class Pace
{
    backToBack,
    realTime
};

/** Calls a player as an audio driver would. */
class Host
{
public:
    Host(Player playerToCall, size_t samplesPerBlock, double rate);
    Host(Player playerToCall, const Job& job);

    /** The output for a given input, with the player's latency taken out. */
    Signal record(const Signal& input);

    /** Plays a loop of noise. */
    Timing play(double seconds, Pace pace = Pace::backToBack);

    /** The gain of that noise, and the factor that it changes by at each block. */
    void setGain(float gain, float factorPerBlock = 1);

private:
    void fillInputs();

    Player player;
    size_t blockSize;
    double sampleRate;
    Signal noise, inputs, outputs;
    std::vector<const float*> inputPointers;
    std::vector<float*> outputPointers;
    size_t noisePosition = 0;
    float noiseGain = 1, gainFactor = 1;
};

/** Figure by figure. */
Timing medianOf(std::span<const Timing> timings);

/** Plays the hosts in turn, several times over, so that all meet the same conditions. Returns the
    median of each figure. They must have been warmed up. */
std::vector<Timing> race(std::span<Host> hosts, std::span<const double> secondsEach);

/** Chooses by a short trial. */
Player fastestOf(const std::vector<PlayerMaker>& makers, const Job& job);

/** The CPU time of all the program's threads. */
double cpuSeconds();
} // namespace tailfit::bench
