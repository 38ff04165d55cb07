#include "Fit/PulseFit.h"

#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
/** The error's weight is flat up to the first frequency, and equal for each octave from there to
    the second. With more weight on the lows, their pulses blur the highs. */
constexpr double pulseWeightLowHz = 3000, pulseWeightHighHz = 14000;

/** After each new pulse, all gains are refined by this many Gauss-Seidel sweeps. */
constexpr int numPulseSweeps = 3;

/** The search ends when a pulse would explain less than this share of the arrival. */
constexpr double minPulseShare = 3e-4;
} // namespace

PulseFitter::PulseFitter(double sampleRate) : rate(sampleRate), renderer(sampleRate)
{
    const auto& fft = renderer.transform();
    AlignedVector<Complex> spectrum;
    for (size_t k = 0; k < fft.numBins(); ++k)
    {
        const auto hz = rate * static_cast<double>(k) / static_cast<double>(fft.size());
        const auto weight = 1 / (std::hypot(1, hz / pulseWeightLowHz) *
                                 (1 + square(square(hz / pulseWeightHighHz))));
        spectrum.emplace_back(weights.emplace_back(static_cast<float>(weight)));
    }
    autocorrelation.resize(fft.size());
    fft.inverse(spectrum.data(), autocorrelation.data());
}

std::vector<Pulse> PulseFitter::fit(std::span<const float> samples, double startSeconds,
                                    const Reflection& reflection, size_t mostPulses) const
{
    const auto& fft = renderer.transform();
    const auto count = std::min(samples.size(), fft.size() / 2);
    AlignedVector<float> correlation(fft.size());
    std::copy_n(samples.begin(), count, correlation.begin());
    AlignedVector<Complex> spectrum(fft.numBins());
    fft.forward(correlation.data(), spectrum.data());

    // With the filter divided out, the weighted arrival is its correlation with a pulse at each
    // delay.
    const auto filter = renderer.filterOf(reflection);
    const auto gain =
        (reflection.inverted ? -1 : 1) * dbToGain(std::ranges::max(reflection.gainsDb));
    double wanted = 0;
    for (size_t k = 0; k < spectrum.size(); ++k)
    {
        const auto whitened = multiply(spectrum[k], std::conj(filter[k])) /
                              (squaredMagnitude(filter[k]) * static_cast<float>(gain));
        wanted += (k == 0 ? 1.0 : 2.0) * weights[k] * squaredMagnitude(whitened);
        spectrum[k] = weights[k] * whitened;
    }
    fft.inverse(spectrum.data(), correlation.data());

    // Matching pursuit: the correlation is kept as that of what the pulses leave unexplained.
    std::vector<float> gains(count), bothSides(2 * count);
    for (size_t lag = 0; lag < count; ++lag)
        bothSides[count - lag] = bothSides[count + lag] = autocorrelation[lag];
    std::vector<size_t> delays;
    double explained = 0;
    const auto refineGains = [&]
    {
        // The sweeps read the correlation only at the pulses, so the rest is updated once.
        std::vector<float> left, changes(delays.size());
        left.reserve(delays.size());
        for (const auto delay : delays)
            left.push_back(correlation[delay]);
        for (int sweep = 0; sweep < numPulseSweeps; ++sweep)
            for (auto j = delays.size(); j-- > 0;)
            {
                const auto step = left[j] / autocorrelation[0];
                changes[j] += step;
                explained += static_cast<double>(step) * step * autocorrelation[0];
                for (size_t k = 0; k < delays.size(); ++k)
                    left[k] -= step * bothSides[count + delays[k] - delays[j]];
            }
        for (size_t j = 0; j < delays.size(); ++j)
        {
            const auto change = changes[j];
            const auto* shifted = &bothSides[count - delays[j]];
            gains[delays[j]] += change;
            for (size_t n = 0; n < count; ++n)
                correlation[n] -= change * shifted[n];
        }
    };

    for (size_t i = 0; i < mostPulses && count > 0; ++i)
    {
        const auto candidates = std::span(correlation).first(count);
        const auto best =
            std::ranges::max_element(candidates, {}, [](float x) { return std::abs(x); });
        if (!(square(*best) > minPulseShare * wanted * autocorrelation[0]))
            break;

        if (const auto delay = static_cast<size_t>(best - candidates.begin()); gains[delay] == 0)
            delays.push_back(delay);
        refineGains();
    }

    // The pulses also carry the energy that they do not explain.
    std::ranges::sort(delays);
    std::vector<Pulse> pulses;
    pulses.reserve(delays.size());
    for (const auto delay : delays)
        pulses.push_back({startSeconds + static_cast<double>(delay) / rate - reflection.seconds,
                          gains[delay] * std::sqrt(wanted / explained)});
    return pulses;
}
} // namespace tailfit
