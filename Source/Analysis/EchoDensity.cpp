#include "Analysis/EchoDensity.h"

#include "Analysis/Onset.h"
#include "Dsp/Maths.h"
#include "Dsp/VectorLoops.h"
#include "Dsp/WindowedFft.h"

#include <algorithm>

namespace tailfit
{
namespace
{
/** The real part of a complex inner product is that of the pairs as real numbers. */
double weightedSum(const float* values, const float* weights, size_t count)
{
    const auto pairs =
        vectorLoops().innerProduct(reinterpret_cast<const Complex*>(values),
                                   reinterpret_cast<const Complex*>(weights), count / 2);
    return pairs.real() + (count % 2 == 0 ? 0 : values[count - 1] * weights[count - 1]);
}

/** The marks are working memory, as long as the weights. */
double fractionBeyondDeviation(const float* powers, const float* weights, std::span<float> marks)
{
    std::ranges::fill(marks, 1.0f);
    const auto total = weightedSum(marks.data(), weights, marks.size());
    const auto variance = static_cast<float>(weightedSum(powers, weights, marks.size()) / total);
    for (size_t n = 0; n < marks.size(); ++n)
        marks[n] = powers[n] > variance ? 1.0f : 0.0f;
    return weightedSum(marks.data(), weights, marks.size()) / total;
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
    std::vector<float> window(2 * half + 1), marks(window.size());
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
        profile.values.push_back(fractionBeyondDeviation(&powers[centre - before],
                                                         &window[half - before],
                                                         std::span(marks).first(count)) /
                                 gaussianFraction);
        offset = toSamples(static_cast<double>(profile.values.size()) * stepSeconds, sampleRate);
    }
    return profile;
}
} // namespace tailfit
