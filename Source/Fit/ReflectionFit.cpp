#include "Fit/ReflectionFit.h"

#include "Dsp/Fft.h"
#include "Dsp/Maths.h"
#include "Model/DecayCurve.h"
#include "Model/Response.h"

#include <bit>

namespace tailfit
{
namespace
{
constexpr size_t mostReflections = 24;
constexpr double latestReflectionSeconds = 0.3;

/** A pulse is taken to start this long before its peak. */
constexpr double pulseRiseSeconds = 0.0002;

struct PulseCandidate
{
    size_t peak = 0;
    double prominence = 0;
};

/** Peaks, with their energy over half a millisecond against that of the 20 ms around them. */
std::vector<PulseCandidate> findPulses(std::span<const float> samples, double sampleRate,
                                       size_t first, size_t end)
{
    const auto near = std::max<size_t>(toSamples(0.00025, sampleRate), 1);
    const auto far = toSamples(0.01, sampleRate);
    std::vector<double> sums(std::min(end + far, samples.size()) + 1);
    for (size_t n = 0; n + 1 < sums.size(); ++n)
        sums[n + 1] = sums[n] + square<double>(samples[n]);
    const auto meanPower = [&](size_t n, size_t reach)
    {
        const auto from = std::max(n - std::min(n, reach), first),
                   to = std::min(n + reach + 1, sums.size() - 1);
        return (sums[to] - sums[from]) / static_cast<double>(to - from);
    };

    std::vector<PulseCandidate> candidates;
    for (auto n = first; n < end; ++n)
    {
        auto isPeak = samples[n] != 0;
        for (size_t d = 1; d <= 2 * near && isPeak; ++d)
            isPeak = std::abs(samples[n]) > std::abs(samples[n - std::min(n, d)]) &&
                     (n + d >= samples.size() || std::abs(samples[n]) >= std::abs(samples[n + d]));
        if (!isPeak)
            continue;

        // Of two that stand out alike, the louder is heard.
        const auto power = meanPower(n, near), ratio = power / (meanPower(n, far) + 1e-300);
        if (ratio > 2.5)
            candidates.push_back({n, ratio * std::pow(power, 0.1)});
    }

    std::sort(candidates.begin(), candidates.end(),
              [](const auto& a, const auto& b) { return a.prominence > b.prominence; });
    candidates.resize(std::min(candidates.size(), mostReflections - 1));
    std::sort(candidates.begin(), candidates.end(),
              [](const auto& a, const auto& b) { return a.peak < b.peak; });
    return candidates;
}

/** Mean |H|^2 in each octave of the samples, whose last third fades out. */
std::array<double, numOctaves> octaveEnergies(std::span<const float> pulse, double sampleRate)
{
    const RealFft fft(std::bit_ceil(toSamples(0.01, sampleRate)));
    AlignedVector<float> padded(fft.size());
    const auto length = static_cast<double>(pulse.size());
    for (size_t n = 0; n < std::min(pulse.size(), padded.size()); ++n)
        padded[n] =
            pulse[n] * static_cast<float>(sineRise(length - static_cast<double>(n), 0, length / 3));
    AlignedVector<Complex> spectrum(fft.numBins());
    fft.forward(padded.data(), spectrum.data());

    std::array<double, numOctaves> energies{};
    for (size_t octave = 0; octave < numOctaves; ++octave)
    {
        const auto centre = octaveCentreHz(octave) / sampleRate * static_cast<double>(fft.size());
        const auto high =
            std::min(static_cast<size_t>(std::lround(centre * 1.414)), spectrum.size() * 9 / 10);
        const auto low = std::min(static_cast<size_t>(std::lround(centre / 1.414)), high);
        for (auto k = low; k <= high; ++k)
            energies[octave] += squaredMagnitude(spectrum[k]) / static_cast<double>(high - low + 1);
    }
    return energies;
}
} // namespace

std::vector<Reflection> fitReflections(std::span<const float> samples, double sampleRate,
                                       std::span<const BandDecay> bands)
{
    const auto lead = toSamples(leadSeconds, sampleRate),
               rise = toSamples(pulseRiseSeconds, sampleRate);
    const auto directEnd = std::min(lead + toSamples(directSeconds, sampleRate), samples.size());
    const auto directPeak =
        std::max_element(samples.begin(), samples.begin() + static_cast<ptrdiff_t>(directEnd),
                         [](float a, float b) { return std::abs(a) < std::abs(b); });
    if (*directPeak == 0)
        return {};

    // A click in the noise is no reflection.
    const auto& middle = bands[std::min<size_t>(17, bands.size() - 1)];
    const auto visible = middle.envelopes.empty() ? 0 : 0.7 * middle.envelopes.front().spanSeconds;
    const auto latest = toSamples(std::min(latestReflectionSeconds, visible), sampleRate);
    auto pulses = findPulses(samples, sampleRate, directEnd, std::min(latest, samples.size()));
    pulses.insert(pulses.begin(), {static_cast<size_t>(directPeak - samples.begin())});

    std::vector<size_t> octaveBands;
    std::vector<DecayCurve> curves;
    for (size_t octave = 0; octave < numOctaves; ++octave)
    {
        const auto band = std::min(octave < 2 ? 2 * octave + 1 : 3 * octave - 1, bands.size() - 1);
        octaveBands.push_back(band);
        curves.emplace_back(bands[band]);
    }

    std::vector<Reflection> reflections;
    for (size_t i = 0; i < pulses.size(); ++i)
    {
        const auto peak = pulses[i].peak;
        const auto start = i == 0 ? 0 : peak - rise;
        auto end =
            i == 0 ? directEnd : std::min(peak + toSamples(0.0008, sampleRate), samples.size());
        if (i > 0 && i + 1 < pulses.size())
            end = std::min(end, pulses[i + 1].peak - rise);

        // The direct sound starts where it first comes near its peak.
        auto arrival = peak;
        for (auto n = peak; i == 0 && n-- > lead;)
            if (std::abs(samples[n]) > static_cast<float>(0.3) * std::abs(samples[peak]))
                arrival = n;

        Reflection reflection{static_cast<double>(arrival - std::min(arrival, lead)) / sampleRate};
        reflection.inverted = samples[peak] < 0;
        const auto energies = octaveEnergies(samples.subspan(start, end - start), sampleRate);
        for (size_t octave = 0; octave < numOctaves; ++octave)
        {
            const auto reach = std::max(0.7 / octaveCentreHz(octave), 0.004);
            const auto most =
                i == 0 ? bands[octaveBands[octave]].onsetEnergy
                       : curves[octave].power(reflection.seconds) * std::min(reach, 0.004);
            const auto isResolved =
                octaveCentreHz(octave) > 1.5 * sampleRate / static_cast<double>(end - start);
            const auto energy = isResolved ? energies[octave] : std::min(energies[octave], most);
            reflection.gainsDb[octave] = static_cast<float>(std::max(powerToDb(energy), -140.0));
        }
        reflections.push_back(reflection);
    }
    return reflections;
}
} // namespace tailfit
