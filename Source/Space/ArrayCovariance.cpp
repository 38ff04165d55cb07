#include "Space/ArrayCovariance.h"

#include "Dsp/Maths.h"
#include "Space/Channels.h"
#include "Space/Directions.h"

namespace tailfit
{
namespace
{
/** A field that changes for less than this time is treated as constant. */
constexpr double minChangingFieldSeconds = 0.001;

/** Directivity may cancel at most this fraction of a slope's decay rate. A higher limit follows
    the field more closely, but lets a channel ring on after the room has died away. */
constexpr double maxDecayRateReduction = 0.2;

/** A residual of log power below this (0.26 dB) needs no envelope, and a smaller change of
    coherence needs no new span. Lower values add detail that slows every draw. */
constexpr double negligibleLogPower = 0.06;
constexpr float negligibleCoherenceChange = 0.06f;

/** A time-varying field is sampled at this many times, evenly spaced on the warped axis of an
    Envelope with the given ratio of span to knee. Each one integrates the whole sphere. */
constexpr size_t numSnapshots = 8;
constexpr double spanOverKnee = 12;

double snapshotSeconds(double index, double spanSeconds)
{
    return spanSeconds / spanOverKnee *
           (std::pow(1 + spanOverKnee, index / (numSnapshots - 1)) - 1);
}

/** Returns an envelope whose logarithm interpolates the values. Their cosine series is the
    cepstrum of the envelope's MA part. The fourth root is fitted and then raised by the
    exponent, which keeps the polynomial short. */
Envelope interpolatingEnvelope(const std::array<double, numSnapshots>& logValues,
                               double spanSeconds)
{
    constexpr size_t last = numSnapshots - 1, order = 16;
    constexpr double exponent = 4;

    std::array<double, numSnapshots> cepstrum{};
    for (size_t n = 0; n <= last; ++n)
        for (size_t j = 0; j <= last; ++j)
            cepstrum[n] += (j % last == 0 ? 0.5 : 1) * (n == last ? 0.5 : 1) * logValues[j] *
                           std::cos(pi * static_cast<double>(n * j) / last) / (last * exponent);

    std::vector<double> polynomial(order + 1);
    polynomial[0] = 1;
    for (size_t n = 1; n <= order; ++n)
        for (size_t k = 1; k <= std::min(n, last); ++k)
            polynomial[n] +=
                static_cast<double>(k) * cepstrum[k] * polynomial[n - k] / static_cast<double>(n);

    return {.kneeSeconds = spanSeconds / spanOverKnee,
            .spanSeconds = spanSeconds,
            .gain = std::exp(cepstrum[0]),
            .exponent = exponent,
            .movingAverage = {polynomial.begin() + 1, polynomial.end()}};
}
} // namespace

ArrayCovariance::ArrayCovariance(const SensorArray& array, const SoundField& field)
    : numSensors(array.size()), independent(array.isSpeakers() || array.size() == 1),
      obstruction(field.obstruction)
{
    if (array.isSpaced())
        for (size_t i = 0; i < numSensors; ++i)
            for (size_t j = 0; j < i; ++j)
                baselines.emplace_back(array.positionInArrayFrame(j) -
                                       array.positionInArrayFrame(i));

    const auto& grid = sphereGrid();
    for (const auto& direction : grid.directions)
    {
        const auto atPoint = array.gainsInArrayFrame(direction);
        gains.insert(gains.end(), atPoint.begin(), atPoint.end());
    }

    // Normalise so that all speakers get equal power in a diffuse field, however wide their sectors
    // are.
    if (array.isSpeakers())
    {
        const auto diffuse = integrate(grid.weights, 0);
        for (size_t i = 0; i < gains.size(); ++i)
            if (const auto power = diffuse.powers[i % numSensors]; power > 0)
                gains[i] /= std::sqrt(power);
    }

    if (field.octaves.empty())
        octaves.push_back({integrate(grid.weights, 0)});
    for (const auto& octave : field.octaves)
    {
        const GridDecay decay(octave, array.turnDegrees());
        auto& snapshots = octaves.emplace_back();
        for (size_t m = 0; m < (octave.spanSeconds > minChangingFieldSeconds ? numSnapshots : 1);
             ++m)
        {
            const auto seconds = snapshotSeconds(static_cast<double>(m), octave.spanSeconds);
            snapshots.push_back(integrate(decay.sharesAt(seconds), seconds));
        }
    }
}

ArrayCovariance::Snapshot ArrayCovariance::integrate(std::span<const double> shares,
                                                     double seconds) const
{
    Snapshot snapshot{seconds, std::vector<double>(numSensors)};
    const auto isCoincident = !independent && baselines.empty();
    if (isCoincident)
        snapshot.products.resize(pairIndex(numSensors, 0));

    for (size_t d = 0; d < shares.size(); ++d)
    {
        const auto* atPoint = &gains[d * numSensors];
        for (size_t i = 0; i < numSensors; ++i)
        {
            const auto weighted = shares[d] * atPoint[i];
            snapshot.powers[i] += weighted * atPoint[i];
            for (size_t j = 0; j < i && isCoincident; ++j)
                snapshot.products[pairIndex(i, j)] += weighted * atPoint[j];
        }
    }

    std::vector<double> atPoints(shares.size());
    for (size_t i = 0; i < numSensors && !baselines.empty(); ++i)
        for (size_t j = 0; j < i; ++j)
        {
            for (size_t d = 0; d < shares.size(); ++d)
                atPoints[d] = shares[d] * gains[d * numSensors + i] * gains[d * numSensors + j];
            snapshot.ringProducts.push_back(baselines[pairIndex(i, j)].sumByRing(atPoints));
        }
    return snapshot;
}

const std::vector<ArrayCovariance::Snapshot>& ArrayCovariance::snapshotsIn(size_t octave) const
{
    return octaves[std::min(octave, octaves.size() - 1)];
}

double ArrayCovariance::relativeOnsetPower(size_t sensor, size_t octave) const
{
    return snapshotsIn(octave).front().powers[sensor];
}

void ArrayCovariance::applyTo(BandDecay& band, size_t sensor, size_t octave) const
{
    const auto& snapshots = snapshotsIn(octave);
    if (!(relativeOnsetPower(sensor, octave) > 0))
        band = {};
    if (snapshots.size() == 1 || band.slopes.empty())
    {
        for (auto& slope : band.slopes)
            slope.power *= relativeOnsetPower(sensor, octave);
        return;
    }

    // The linear trend of the log power goes into the slopes, and the residual into an envelope.
    const auto logShare = [&](const Snapshot& snapshot)
    { return std::log(std::max(snapshot.powers[sensor], 1e-6)); };
    const auto span = snapshots.back().seconds;
    auto growth = (logShare(snapshots.back()) - logShare(snapshots.front())) / span;
    for (const auto& slope : band.slopes)
        growth = std::min(growth, maxDecayRateReduction * sixtyDecibels / slope.t60Seconds);

    const auto level = logShare(snapshots.back()) - growth * span;
    for (auto& slope : band.slopes)
    {
        slope.power *= std::exp(level);
        slope.t60Seconds = sixtyDecibels / (sixtyDecibels / slope.t60Seconds - growth);
    }

    std::array<double, numSnapshots> rest{};
    for (size_t m = 0; m < numSnapshots; ++m)
        rest[m] = logShare(snapshots[m]) - level - growth * snapshots[m].seconds;
    if (std::any_of(rest.begin(), rest.end(),
                    [](double value) { return std::abs(value) > negligibleLogPower; }))
        band.envelopes.push_back(interpolatingEnvelope(rest, span));
}

std::vector<CoherenceSpan> ArrayCovariance::coherence(size_t band) const
{
    const auto& snapshots = snapshotsIn(octaveOfBand(band));
    std::vector<Baseline::Rings<std::complex<double>>> phases;
    phases.reserve(baselines.size());
    for (const auto& baseline : baselines)
        phases.push_back(baseline.phases(bandCentreHz(band)));

    const auto crossPower = [&](const Snapshot& snapshot, size_t pair) -> std::complex<double>
    {
        if (baselines.empty())
            return snapshot.products[pair];

        // Obstructions reduce the fraction of image sources that are visible to both sensors.
        const auto sharedImages =
            1 - obstruction * std::min(baselines[pair].metres() / occlusionLengthMetres, 1.0);
        std::complex<double> sum;
        for (size_t ring = 0; ring < SphereGrid::numRings; ++ring)
            sum += sharedImages * snapshot.ringProducts[pair][ring] * phases[pair][ring];
        return sum;
    };

    std::vector<CoherenceSpan> spans;
    for (size_t m = 0; m < snapshots.size(); ++m)
    {
        const auto& powers = snapshots[m].powers;
        CoherenceSpan span{m == 0 ? 0 : (snapshots[m - 1].seconds + snapshots[m].seconds) / 2,
                           std::vector<std::complex<float>>(pairIndex(numSensors, 0))};
        for (size_t i = 0; i < numSensors && !independent; ++i)
            for (size_t j = 0; j < i; ++j)
                span.pairs[pairIndex(i, j)] =
                    std::complex<float>(crossPower(snapshots[m], pairIndex(i, j)) /
                                        std::sqrt(powers[i] * powers[j] + 1e-30));

        // Synthesis computes a matrix square root for each span, so a span that is close to the
        // previous one is left out.
        const auto isClose = [](std::complex<float> a, std::complex<float> b)
        { return std::norm(a - b) < square(negligibleCoherenceChange); };
        if (spans.empty() || !std::ranges::equal(span.pairs, spans.back().pairs, isClose))
            spans.push_back(std::move(span));
    }
    return spans;
}
} // namespace tailfit
