#include "Host.h"

#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"
#include "Support/Fixtures.h"

#include <sys/resource.h>

#include <chrono>
#include <ctime>
#include <numeric>
#include <thread>
#include <utility>

namespace tailfit::bench
{
namespace
{
/** Short enough to stay in cache, as a driver's buffers do. */
constexpr size_t noiseLength = 4096;

double secondsOn(clockid_t clock)
{
    timespec time{};
    clock_gettime(clock, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

class PreemptionWatch
{
public:
    /** Whether this thread has lost its core since the last call. */
    bool hasHappened()
    {
        const auto before = std::exchange(seen, countSoFar());
        return seen != before;
    }

private:
    static long countSoFar()
    {
        rusage usage{};
        getrusage(RUSAGE_THREAD, &usage);
        return usage.ru_nivcsw;
    }

    long seen = countSoFar();
};
} // namespace

double cpuSeconds()
{
    return secondsOn(CLOCK_PROCESS_CPUTIME_ID);
}

Host::Host(Player playerToCall, size_t samplesPerBlock, double rate)
    : player(std::move(playerToCall)), blockSize(samplesPerBlock), sampleRate(rate),
      noise(test::whiteNoise(rate, player.numInputs, noiseLength / rate, 7)),
      inputs(Signal::silence(rate, player.numInputs, blockSize)),
      outputs(Signal::silence(rate, player.numOutputs, blockSize)), inputPointers(player.numInputs)
{
    for (auto& channel : outputs.channels)
        outputPointers.push_back(channel.data());
}

Host::Host(Player playerToCall, const Job& job)
    : Host(std::move(playerToCall), job.blockSize, job.response.sampleRate)
{
}

Signal Host::record(const Signal& input)
{
    auto recording = Signal::silence(sampleRate, player.numOutputs, 0);
    for (size_t start = 0; start + blockSize <= input.numSamples(); start += blockSize)
    {
        for (size_t c = 0; c < player.numInputs; ++c)
            inputPointers[c] = &input.channels[c][start];
        player.process(inputPointers.data(), outputPointers.data(), blockSize);
        for (size_t c = 0; c < player.numOutputs; ++c)
            recording.channels[c].insert(recording.channels[c].end(), outputs.channels[c].begin(),
                                         outputs.channels[c].end());
    }
    for (auto& channel : recording.channels)
        channel.erase(channel.begin(), channel.begin() + static_cast<ptrdiff_t>(player.latency));
    return recording;
}

void Host::setGain(float gain, float factorPerBlock)
{
    noiseGain = gain;
    gainFactor = factorPerBlock;
    inputs = Signal::silence(sampleRate, player.numInputs, blockSize);
}

void Host::fillInputs()
{
    for (size_t c = 0; c < player.numInputs; ++c)
    {
        const auto* samples = &noise.channels[c][noisePosition];
        if (noiseGain != 1 && noiseGain != 0)
            std::transform(samples, samples + blockSize, inputs.channels[c].begin(),
                           [gain = noiseGain](float sample) { return gain * sample; });
        inputPointers[c] = noiseGain == 1 ? samples : inputs.channels[c].data();
    }
    noisePosition = (noisePosition + blockSize) % noiseLength;
    noiseGain *= gainFactor;
}

Timing Host::play(double seconds, Pace pace)
{
    using Clock = std::chrono::steady_clock;
    const std::chrono::duration<double> deadline(static_cast<double>(blockSize) / sampleRate);
    const auto numBlocks = std::max<size_t>(toSamples(seconds, sampleRate) / blockSize, 1);
    std::vector<double> shares(numBlocks);

    // Asking the system costs as much as a usual callback does, so only slow ones are asked about.
    constexpr std::chrono::microseconds slowCall(50);
    PreemptionWatch preemption;
    size_t numCounted = 0;

    const auto cpuAtStart = cpuSeconds(), callerAtStart = secondsOn(CLOCK_THREAD_CPUTIME_ID);
    const auto origin = Clock::now();
    auto start = origin;
    for (size_t n = 0; n < numBlocks; ++n)
    {
        fillInputs();
        if (pace == Pace::realTime)
        {
            std::this_thread::sleep_until(origin + n * deadline);
            preemption.hasHappened();
        }
        if (pace == Pace::realTime || gainFactor != 1)
            start = Clock::now();

        player.process(inputPointers.data(), outputPointers.data(), blockSize);
        const auto end = Clock::now();
        const auto isSlow = end - start > slowCall;
        shares[numCounted] = (end - start) / deadline;
        if (!isSlow || !preemption.hasHappened())
            ++numCounted;
        start = isSlow ? Clock::now() : end;
    }

    const auto playedSeconds = static_cast<double>(numBlocks) * deadline.count();
    Timing timing{(cpuSeconds() - cpuAtStart) / playedSeconds,
                  (secondsOn(CLOCK_THREAD_CPUTIME_ID) - callerAtStart) / playedSeconds};
    shares.resize(std::max<size_t>(numCounted, 1));
    timing.mean = std::reduce(shares.begin(), shares.end()) / static_cast<double>(shares.size());
    timing.p999 = quantile(shares, 0.999);
    timing.worst = std::ranges::max(shares);
    return timing;
}

Timing medianOf(std::span<const Timing> timings)
{
    Timing result;
    for (const auto figure :
         {&Timing::cpu, &Timing::callerCpu, &Timing::mean, &Timing::p999, &Timing::worst})
    {
        std::vector<double> values(timings.size());
        std::ranges::transform(timings, values.begin(), figure);
        result.*figure = median(values);
    }
    return result;
}

std::vector<Timing> race(std::span<Host> hosts, std::span<const double> secondsEach)
{
    constexpr size_t numRounds = 9;
    std::vector<std::vector<Timing>> rounds(hosts.size());
    for (size_t round = 0; round < numRounds; ++round)
        for (size_t h = 0; h < hosts.size(); ++h)
            rounds[h].push_back(hosts[h].play(secondsEach[h] / numRounds));

    std::vector<Timing> medians(hosts.size());
    std::ranges::transform(rounds, medians.begin(), medianOf);
    return medians;
}

Player fastestOf(const std::vector<PlayerMaker>& makers, const Job& job)
{
    std::vector<double> costs;
    for (const auto& make : makers)
    {
        // No peer does less work while its history is still empty.
        Host host(make(), job);
        host.play(0.35);
        costs.push_back(std::min(host.play(1.03).cpu, host.play(1.03).cpu));
    }
    return makers[static_cast<size_t>(std::ranges::min_element(costs) - costs.begin())]();
}
} // namespace tailfit::bench
