#include "Capture/SweepTiming.h"

#include "Capture/PowerEnvelope.h"
#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
/** A band's arrival is its first sample above this fraction of its peak, within this time. A lower
    fraction triggers on noise and filter ringing, and a higher one on a reflection. */
constexpr float bandArrivalGain = 0.3f;
constexpr double bandArrivalSeconds = 0.25;

/** A band is used if it is this far above its noise, and no further below the strongest band. A
    weaker one holds only the click with which a recording starts or stops during the sweep. */
constexpr double minBandOverNoiseDb = 20, minBandDensityDb = -25;

struct BandArrival
{
    double hz = 0, seconds = 0, densityDb = 0;
};

/** The peak near a position, which belongs to the same one of several sweeps. If that is weak, the
    highest peak of all. */
size_t bandPeakNear(std::span<const float> samples, size_t position, size_t radius)
{
    const auto peakIn = [&](size_t from, size_t to)
    {
        const auto part = samples.subspan(from, std::min(to, samples.size()) - from);
        const auto peak = std::ranges::max_element(part, {}, [](float x) { return std::abs(x); });
        return from + static_cast<size_t>(peak - part.begin());
    };
    const auto nearby = peakIn(position - std::min(position, radius), position + radius + 1);
    const auto highest = peakIn(0, samples.size());
    return std::abs(samples[nearby]) > 0.2f * std::abs(samples[highest]) ? nearby : highest;
}

std::optional<double> rateInOtherFamily(double rate)
{
    for (const auto multiple : {0.5, 1.0, 2.0, 4.0})
        if (rate == 44100 * multiple || rate == 48000 * multiple)
            return (44100 + 48000) * multiple - rate;
    return {};
}
} // namespace

std::optional<BandSkew> measureBandSkew(std::span<const float> recorded,
                                        const InverseSweep& inverse, double sampleRate,
                                        double octaveSeconds)
{
    // The middle bands come first, because every loudspeaker plays them.
    std::vector<BandArrival> arrivals;
    std::optional<size_t> anchor;
    for (const auto wanted : {2000.0, 750.0, 5000.0, 300.0})
    {
        const auto hz = std::min(std::max(wanted, 2 * inverse.lowHz()), inverse.highHz() / 2);
        const auto band = inverse.apply(recorded, hz);
        const auto peak = anchor ? bandPeakNear(band, *anchor, inverse.length() / 2)
                                 : bandPeakNear(band, 0, band.size());
        const PowerEnvelope envelope(band, sampleRate);
        const auto noise = envelope.floorPower(peak - std::min(peak, inverse.length() / 2), peak);
        if (powerToDb(envelope.loudestPower() / noise) < minBandOverNoiseDb)
            continue;

        anchor = anchor.value_or(peak);
        auto onset = peak - std::min(peak, toSamples(bandArrivalSeconds, sampleRate));
        while (std::abs(band[onset]) < bandArrivalGain * std::abs(band[peak]))
            ++onset;
        arrivals.push_back(
            {hz, static_cast<double>(onset) / sampleRate, powerToDb(envelope.loudestPower() / hz)});
    }
    if (arrivals.empty())
        return {};

    const auto strongestDb = std::ranges::max(arrivals, {}, &BandArrival::densityDb).densityDb;
    std::erase_if(arrivals, [=](const BandArrival& arrival)
                  { return arrival.densityDb < strongestDb + minBandDensityDb; });
    const auto [low, high] = std::ranges::minmax(arrivals, {}, &BandArrival::hz);
    if (high.hz < 2 * low.hz)
        return {};
    return BandSkew{high.seconds - low.seconds, octaveSeconds * std::log2(high.hz / low.hz)};
}

std::vector<SweepRates> likelyRateMistakes(const SweepRates& stated)
{
    std::vector<SweepRates> mistakes;
    if (stated.recordingHz != stated.sweepHz)
        mistakes.push_back({stated.sweepHz, stated.sweepHz});
    if (const auto rate = rateInOtherFamily(stated.recordingHz); rate && rate != stated.sweepHz)
        mistakes.push_back({*rate, stated.sweepHz});
    if (const auto rate = rateInOtherFamily(stated.sweepHz); rate && rate != stated.recordingHz)
        mistakes.push_back({stated.recordingHz, *rate});
    return mistakes;
}

double sweepFrequencyHz(std::span<const float> sweep, size_t position, double sampleRate)
{
    // The stretch starts at a zero crossing, and spans a cycle and enough samples to time them.
    auto from = std::min(position, sweep.size() - 1);
    const auto crosses = [&](size_t n) { return (sweep[n] < 0) != (sweep[n + 1] < 0); };
    double numHalfCycles = 0;
    while (from > 0 && !crosses(from - 1))
        --from;
    auto to = from;
    while (to + 1 < sweep.size() && (numHalfCycles < 2 || to - from < 100))
    {
        while (to + 1 < sweep.size() && !crosses(to))
            ++to;
        ++to;
        ++numHalfCycles;
    }
    return numHalfCycles / 2 * sampleRate / static_cast<double>(std::max<size_t>(1, to - from));
}
} // namespace tailfit
