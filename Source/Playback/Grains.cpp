#include "Playback/Grains.h"

#include "Dsp/Maths.h"
#include "Model/Response.h"

#include <numeric>

namespace tailfit
{
namespace
{
/** A grain lasts from one to two times the longer of a fixed time and a share of the time since the
    onset. Shorter grains place reflections more exactly, but cut more of them in two. */
constexpr double shortestGrainSeconds = 0.0025, grainShareOfElapsed = 0.12;
constexpr double grainFadeSeconds = 0.001;
} // namespace

Grains::Grains(const Signal& response, double endSeconds)
    : rate(response.sampleRate), fadeSamples(toSamples(grainFadeSeconds, rate))
{
    std::vector<double> powers(
        std::min(toSamples(leadSeconds + endSeconds, rate), response.numSamples()));
    for (const auto& channel : response.channels)
        for (size_t n = 0; n < powers.size(); ++n)
            powers[n] += square<double>(channel[n]);
    std::vector<double> energyBefore(powers.size() + 1);
    std::partial_sum(powers.begin(), powers.end(), energyBefore.begin() + 1);
    const auto energyInFade = [&](size_t n)
    { return energyBefore[n + fadeSamples] - energyBefore[n]; };

    for (size_t start = 0;;)
    {
        const auto elapsed = static_cast<double>(start) / rate;
        const auto length =
            toSamples(std::max(shortestGrainSeconds, grainShareOfElapsed * elapsed), rate);
        if (start + 2 * length + fadeSamples > powers.size())
        {
            grains.push_back({start, endSeconds});
            return;
        }

        auto cut = start + length;
        for (auto n = cut; n < start + 2 * length; ++n)
            if (energyInFade(n) < energyInFade(cut))
                cut = n;
        const auto peak = std::max_element(&powers[start], &powers[cut]) - powers.data();
        grains.push_back({start, std::max(static_cast<double>(peak) / rate - leadSeconds, 0.0)});
        start = cut;
    }
}

void Grains::move(std::vector<float>& samples, const std::function<double(double)>& delayAt,
                  const std::function<double(double)>& gainAt) const
{
    std::vector<float> rise(fadeSamples);
    for (size_t n = 0; n < fadeSamples; ++n)
        rise[n] = static_cast<float>(
            square(sineRise(static_cast<double>(n), 0, static_cast<double>(fadeSamples))));

    std::vector<float> moved(samples.size());
    for (size_t i = 0; i < grains.size(); ++i)
    {
        const auto [start, peakSeconds] = grains[i];
        const auto next = i + 1 < grains.size() ? grains[i + 1].start : samples.size();
        const auto movedStart =
            std::max(toSamples(static_cast<double>(start) / rate + delayAt(peakSeconds), rate),
                     std::min(start, toSamples(leadSeconds, rate)));
        const auto end = std::min(next + fadeSamples, samples.size());
        const auto gain = gainAt ? static_cast<float>(gainAt(peakSeconds)) : 1;
        for (auto n = start, to = movedStart; n < end && to < moved.size(); ++n, ++to)
        {
            const auto isFadingIn = i > 0 && n < start + fadeSamples;
            moved[to] += gain * samples[n] *
                         (isFadingIn ? rise[n - start]
                          : n < next ? 1
                                     : 1 - rise[n - next]);
        }
    }
    samples = std::move(moved);
}
} // namespace tailfit
