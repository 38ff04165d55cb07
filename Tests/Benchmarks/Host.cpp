#include "Host.h"

#include "Dsp/Maths.h"
#include "Support/Fixtures.h"

#include <chrono>
#include <ctime>
#include <numeric>
#include <thread>

namespace tailfit::bench
{
namespace
{
/** Short enough to stay in cache, as a driver's buffers do. */
constexpr size_t noiseLength = 4096;

double quantile(std::vector<double>& values, double fraction)
{
    const auto at =
        values.begin() + static_cast<ptrdiff_t>(fraction * static_cast<double>(values.size()));
    std::nth_element(values.begin(), at, values.end());
    return *at;
}
} // namespace

double cpuSeconds()
{
    return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

double median(std::vector<double> values)
{
    return quantile(values, 0.5);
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
    std::vector<double> shares(std::max<size_t>(toSamples(seconds, sampleRate) / blockSize, 1));
    const auto numBlocks = static_cast<double>(shares.size());

    const auto cpuAtStart = cpuSeconds();
    const auto origin = Clock::now();
    auto start = origin;
    for (size_t n = 0; n < shares.size(); ++n)
    {
        fillInputs();
        if (pace == Pace::realTime)
        {
            std::this_thread::sleep_until(origin + n * deadline);
            start = Clock::now();
        }
        player.process(inputPointers.data(), outputPointers.data(), blockSize);
        const auto end = Clock::now();
        shares[n] = (end - start) / deadline;
        start = end;
    }

    return {(cpuSeconds() - cpuAtStart) / (numBlocks * deadline.count()),
            std::accumulate(shares.begin(), shares.end(), 0.0) / numBlocks, quantile(shares, 0.999),
            *std::max_element(shares.begin(), shares.end())};
}

std::vector<Timing> race(std::span<Host> hosts, std::span<const double> secondsEach)
{
    constexpr size_t numRounds = 5;
    std::vector<std::vector<Timing>> rounds(hosts.size());
    for (size_t round = 0; round < numRounds; ++round)
        for (size_t h = 0; h < hosts.size(); ++h)
            rounds[h].push_back(hosts[h].play(secondsEach[h] / numRounds));

    std::vector<Timing> medians(hosts.size());
    for (size_t h = 0; h < hosts.size(); ++h)
        for (const auto figure : {&Timing::cpu, &Timing::mean, &Timing::p999, &Timing::worst})
        {
            std::vector<double> values(numRounds);
            std::ranges::transform(rounds[h], values.begin(), figure);
            medians[h].*figure = median(values);
        }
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
