#include "Analysis/EchoDensity.h"

#include "Analysis/Onset.h"
#include "Dsp/Maths.h"
#include "Dsp/WindowedFft.h"

#include <array>
#include <numeric>

namespace tailfit
{
namespace
{
/** The sum of term(n) for n below the count, in partial sums that vectorise. */
template <typename Term>
float sumInLanes(size_t count, Term term)
{
    std::array<float, 8> sums{};
    size_t n = 0;
    for (; n + sums.size() <= count; n += sums.size())
        for (size_t lane = 0; lane < sums.size(); ++lane)
            sums[lane] += term(n + lane);
    for (; n < count; ++n)
        sums[0] += term(n);
    return std::accumulate(sums.begin(), sums.end(), 0.0f);
}

double fractionBeyondDeviation(const float* powers, const float* weights, size_t count)
{
    const auto total = sumInLanes(count, [=](size_t n) { return weights[n]; });
    const auto variance =
        sumInLanes(count, [=](size_t n) { return weights[n] * powers[n]; }) / total;
    const auto beyond = [=](size_t n)
    { return weights[n] * static_cast<float>(powers[n] > variance); };
    return sumInLanes(count, beyond) / total;
}
} // namespace

std::optional<double> EchoDensity::mixingSeconds(double threshold) const
{
    for (size_t i = 0; i < values.size(); ++i)
        if (values[i] >= threshold)
            return static_cast<double>(i) * stepSeconds;
    return {};
}

EchoDensity echoDensity(std::span<const float> samples, double sampleRate, size_t start,
                        double spanSeconds, double stepSeconds)
{
    EchoDensity profile{stepSeconds, {}};
    if (start >= samples.size())
        return profile;

    const auto half = std::max<size_t>(1, toSamples(0.01, sampleRate));
    std::vector<float> window(2 * half + 1);
    for (size_t n = 0; n < window.size(); ++n)
        window[n] = static_cast<float>(hannAt(n + 1, window.size() + 1));

    const auto lead = std::min(start, half);
    const auto span = std::min(samples.size() - start, toSamples(spanSeconds, sampleRate));
    const auto used =
        samples.subspan(start - lead, lead + std::min(samples.size() - start, span + half));

    // The powers are normalised and tiny ones are zeroed, so that no product is denormal.
    const auto scale = 1 / std::max<double>(peakMagnitude(used), 1e-45);
    std::vector<float> powers(used.size());
    for (size_t n = 0; n < used.size(); ++n)
        if (const auto power = square(used[n] * scale); power > 1e-24)
            powers[n] = static_cast<float>(power);

    const auto gaussianFraction = std::erfc(1 / std::numbers::sqrt2);
    for (size_t offset = 0; offset < span;)
    {
        const auto centre = lead + offset;
        const auto before = std::min(centre, half);
        const auto count = before + std::min(half + 1, powers.size() - centre);
        profile.values.push_back(
            fractionBeyondDeviation(&powers[centre - before], &window[half - before], count) /
            gaussianFraction);
        offset = toSamples(static_cast<double>(profile.values.size()) * stepSeconds, sampleRate);
    }
    return profile;
}
} // namespace tailfit
