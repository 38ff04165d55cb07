#include "Match/Pair/PreparePair.h"

#include "Dsp/Random.h"
#include "Dsp/Resample.h"
#include "Match/Pair/Alignment.h"

namespace tailfit
{
std::vector<float> monoAt(const Signal& signal, double sampleRate)
{
    Signal mono{signal.sampleRate, {signal.channels.front()}};
    auto& samples = mono.channels.front();
    double agreement = 0;
    for (size_t n = 0; n < samples.size() && signal.numChannels() > 1; ++n)
        agreement += samples[n] * (2.0 * signal.channels[1][n] + samples[n]);
    for (size_t n = 0; n < samples.size() && signal.numChannels() > 1 && agreement >= 0; ++n)
        samples[n] += signal.channels[1][n];

    auto peak = 1e-30f;
    for (const auto sample : samples)
        peak = std::max(peak, std::abs(sample));
    for (auto& sample : samples)
        sample /= peak;
    if (sampleRate != mono.sampleRate)
        mono = resample(mono, sampleRate);
    return std::move(mono.channels.front());
}

Signal withoutDrift(Signal signal, double drift)
{
    const auto rate = signal.sampleRate;
    signal.sampleRate *= 1 + drift;
    return drift == 0 ? std::move(signal) : resample(signal, rate);
}

std::vector<float> shiftedPart(std::span<const float> samples, double fromSeconds, size_t count,
                               double rate)
{
    std::vector<float> part(count);
    const ptrdiff_t first = std::llround(fromSeconds * rate);
    for (auto n = std::max<ptrdiff_t>(-first, 0);
         n < std::min(std::ssize(part), std::ssize(samples) - first); ++n)
        part[n] = samples[first + n];
    return part;
}

PairSpectra transformPair(const AlignedTakes& takes, double responseSeconds, uint64_t seed)
{
    // The frame starts one response before the wet take, and has no dry sound after it.
    const auto rate = takes.sampleRate;
    const auto history = toSamples(responseSeconds + 0.2, rate), end = history + takes.wet.size();
    const RealFft fft(fastFftSize(end + toSamples(0.5, rate)));
    const auto fromSeconds = static_cast<double>(history) / rate;
    const auto dry = shiftedPart(takes.dry, takes.dryLeadSeconds - fromSeconds,
                                 end + toSamples(2 * recoveredLeadSeconds, rate), rate);

    const auto size = static_cast<double>(fft.size());
    PairSpectra pair{size / rate,
                     responseSeconds,
                     fromSeconds,
                     static_cast<double>(end) / rate,
                     takes.isInverted,
                     paddedSpectrum(fft, takes.wet, history),
                     paddedSpectrum(fft, dry)};
    for (auto* spectrum : {&pair.wet, &pair.dry})
        for (auto& bin : *spectrum)
            bin *= static_cast<float>(1 / size);

    // Uniform values are enough, because each subband sample sums thousands of them.
    Random random(seed);
    pair.responseNoise.reserve(fft.numBins());
    pair.backgroundNoise.reserve(fft.numBins());
    for (auto* noise : {&pair.responseNoise, &pair.backgroundNoise})
        for (size_t k = 0; k < fft.numBins(); ++k)
        {
            const auto limit = std::sqrt(1.5), real = random.uniform(-limit, limit);
            noise->emplace_back(real, random.uniform(-limit, limit));
        }
    return pair;
}
} // namespace tailfit
