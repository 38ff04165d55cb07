#include "Model/DecayCurve.h"

#include "Dsp/ArmaSpectrum.h"
#include "Dsp/Interpolation.h"
#include "Dsp/Maths.h"
#include "Dsp/VectorLoops.h"
#include "Model/Response.h"

namespace tailfit
{
namespace
{
/** The grid on which envelopes are integrated has more steps for a higher AR order. More steps
    follow its peaks more closely, but make every curve slower to build. */
constexpr size_t gridStepsPerOrder = 6;
constexpr size_t minGridSteps = 16;
constexpr size_t maxGridSteps = 512;

/** A table is integrated as finely as the fitted envelope of the highest order. */
constexpr size_t tableOrder = 56;

/** T30 is measured as if the band's total energy were at most this far above the energy after its
    onset. Without the limit, a strong direct sound would take up the evaluation range. */
constexpr double maxOnsetExcessDb = 20;

/** decaySecondsAt() averages over a triangular window that extends this far to each side, which
    covers the neighbouring third-octave bands. */
constexpr double decayWindowOctaves = 0.6;

/** A response lasts until each band has fallen to bandEndDb relative to its own energy, or to
    faintBandEndDb relative to the strongest band, and until the broadband energy has fallen to
    broadbandEndDb. Lower levels make the response longer and costlier to play, and higher ones cut
    the tail off sooner. */
constexpr double bandEndDb = -66;
constexpr double faintBandEndDb = -100;
constexpr double broadbandEndDb = -82;

/** At this fraction of its length, a response is already within the margin of its final level. */
constexpr double nearEndFraction = 0.9;
constexpr double nearEndMarginDb = 9;

/** A response has a minimum length, and extends past its last added reflection by a factor and a
    margin. */
constexpr double minResponseSeconds = 0.02;
constexpr double lastReflectionFactor = 1.15;
constexpr double lastReflectionMarginSeconds = 0.03;

/** The filter of a fitted band rings for about this many times the inverse of its width. */
constexpr double bandRingProduct = 4;

constexpr size_t envelopeFftSize = 1024;

/** Envelopes are limited to 60 dB above or below 1, whatever values a preset holds. */
constexpr float envelopeLimit = 1e6f;

/** A slope falls by no more than this many nepers, so that it never reaches 0. */
constexpr double deepestSlopeFall = 400;

/** Multiplies the height of each step of a grid by the envelope at its middle. */
void applyEnvelope(std::span<double> heights, std::span<const double> gridSeconds,
                   const Envelope& envelope, std::span<const float> table, double stepsPerWarp)
{
    const auto perKnee = 1 / envelope.kneeSeconds;
    std::vector<double> warps(heights.size());
    for (size_t i = 0; i < warps.size(); ++i)
        warps[i] = 1 + (gridSeconds[i] + gridSeconds[i + 1]) / 2 * perKnee;
    warps.erase(std::ranges::lower_bound(warps, 1 + envelope.spanSeconds * perKnee), warps.end());
    vectorLoops().logarithms(warps);
    for (size_t i = 0; i < warps.size(); ++i)
        heights[i] *= interpolateTable(table, stepsPerWarp * warps[i]);
}

std::vector<double> slopeEnergiesAfter(std::span<const Slope> slopes,
                                       std::span<const double> elapsed)
{
    std::vector<double> sums(elapsed.size()), falls(elapsed.size());
    for (const auto& slope : slopes)
    {
        const auto rate = sixtyDecibels / slope.t60Seconds, energy = slope.power / rate;
        for (size_t i = 0; i < falls.size(); ++i)
            falls[i] = -std::min(rate * elapsed[i], deepestSlopeFall);
        vectorLoops().exponentials(falls);
        for (size_t i = 0; i < falls.size(); ++i)
            sums[i] += energy * falls[i];
    }
    return sums;
}
} // namespace

std::vector<float> tabulate(const Envelope& envelope)
{
    const auto exponent = static_cast<float>(envelope.exponent);
    auto table = envelope.table;
    if (table.empty())
        table = armaPowerSpectrum(envelope.lattice, envelope.movingAverage,
                                  static_cast<float>(envelope.gain), envelopeFftSize);
    for (auto& r : table)
        r = r > 1 / envelopeLimit ? r : 1 / envelopeLimit;
    for (auto& r : table)
        r = r < envelopeLimit ? r : envelopeLimit;

    if (exponent == -1)
        for (auto& r : table)
            r = 1 / r;
    else if (exponent != 1)
    {
        std::vector<double> powers(table.begin(), table.end());
        vectorLoops().logarithms(powers);
        for (auto& power : powers)
            power *= exponent;
        vectorLoops().exponentials(powers);
        for (size_t i = 0; i < table.size(); ++i)
            table[i] = static_cast<float>(std::min<double>(powers[i], envelopeLimit));
    }
    return table;
}

DecayCurve::DecayCurve(const BandDecay& band) : decay(band)
{
    std::erase_if(decay.envelopes, [](const Envelope& envelope)
                  { return !(envelope.spanSeconds > 0 && envelope.kneeSeconds > 0); });

    double span = 0;
    size_t order = 0;
    for (const auto& envelope : decay.envelopes)
    {
        const auto warp = std::log1p(envelope.spanSeconds / envelope.kneeSeconds);
        envelopeTables.push_back({tabulate(envelope), 0.5 * envelopeFftSize / warp});
        span = std::max(span, envelope.spanSeconds);
        order = std::max(order, envelope.table.empty() ? envelope.lattice.size() : tableOrder);
        gridKneeSeconds = std::min(gridKneeSeconds, envelope.kneeSeconds);
    }

    const size_t numSteps =
        decay.envelopes.empty()
            ? 0
            : std::min<size_t>(gridStepsPerOrder * order + minGridSteps, maxGridSteps);
    gridStep =
        std::log1p(span / gridKneeSeconds) / static_cast<double>(std::max<size_t>(numSteps, 1));
    gridSeconds.resize(numSteps + 1);
    gridRemaining.resize(numSteps + 1);

    const auto growth = std::exp(gridStep);
    auto stretched = gridKneeSeconds;
    for (size_t i = 1; i <= numSteps; ++i)
        gridSeconds[i] = (stretched *= growth) - gridKneeSeconds;

    std::vector<double> heights(numSteps, 1);
    for (size_t e = 0; e < envelopeTables.size(); ++e)
        applyEnvelope(heights, gridSeconds, decay.envelopes[e], envelopeTables[e].values,
                      envelopeTables[e].stepsPerWarp);

    // Integrate backwards from the end of the grid, as in Schroeder's method.
    const auto after = slopeEnergiesAfter(decay.slopes, gridSeconds);
    auto sum = gridRemaining[numSteps] = after[numSteps];
    for (auto i = numSteps; i-- > 0;)
        gridRemaining[i] = sum +=
            (after[i] - after[i + 1]) * std::min<double>(heights[i], envelopeLimit);
}

double DecayCurve::slopeEnergyAfter(double elapsed) const
{
    double sum = 0;
    for (const auto& slope : decay.slopes)
    {
        const auto rate = sixtyDecibels / slope.t60Seconds;
        sum += slope.power / rate * std::exp(-std::min(rate * elapsed, deepestSlopeFall));
    }
    return sum;
}

double DecayCurve::envelopeAt(double elapsed) const
{
    double product = 1;
    for (size_t e = 0; e < envelopeTables.size(); ++e)
    {
        const auto& envelope = decay.envelopes[e];
        if (elapsed >= envelope.spanSeconds)
            continue;

        const auto& [table, stepsPerWarp] = envelopeTables[e];
        product *=
            interpolateTable(table, stepsPerWarp * std::log(1 + elapsed / envelope.kneeSeconds));
    }
    return std::min<double>(product, envelopeLimit);
}

double DecayCurve::power(double seconds) const
{
    const auto elapsed = std::max(seconds - decay.startSeconds, 0.0);
    double sum = 0;
    for (const auto& slope : decay.slopes)
        sum += slope.power * std::exp(-sixtyDecibels * elapsed / slope.t60Seconds);
    return sum * envelopeAt(elapsed);
}

double DecayCurve::remaining(double seconds) const
{
    const auto elapsed = std::max(seconds - decay.startSeconds, 0.0);
    if (elapsed >= gridSeconds.back())
        return slopeEnergyAfter(elapsed);

    const auto i = std::min(static_cast<size_t>(std::log(1 + elapsed / gridKneeSeconds) / gridStep),
                            gridSeconds.size() - 2);
    const auto along = (elapsed - gridSeconds[i]) / (gridSeconds[i + 1] - gridSeconds[i]);
    return gridRemaining[i] + (gridRemaining[i + 1] - gridRemaining[i]) * along;
}

double DecayCurve::energy(double fromSeconds, double toSeconds) const
{
    return std::max(remaining(fromSeconds) - remaining(toSeconds), 0.0);
}

double DecayCurve::totalEnergy() const
{
    return decay.onsetEnergy + gridRemaining.front();
}

double DecayCurve::secondsUntil(double remainingEnergy) const
{
    // Double the upper bound until it encloses the answer, and then bisect.
    auto early = decay.startSeconds, late = early + 0.25;
    while (remaining(late) > remainingEnergy && late < 1e4)
        late *= 2;
    for (int step = 0; step < 18; ++step)
    {
        const auto middle = (early + late) / 2;
        (remaining(middle) > remainingEnergy ? early : late) = middle;
    }
    return late;
}

double DecayCurve::t30Seconds() const
{
    if (!(gridRemaining.front() > 0))
        return 0;

    // If the onset holds nearly all the energy, the evaluation range starts in the decay after it.
    const auto total = std::min(totalEnergy(), gridRemaining.front() * dbToPower(maxOnsetExcessDb));
    const auto first = secondsUntil(total * dbToPower(-5));
    const auto last = secondsUntil(total * dbToPower(-35));

    // Fit a least-squares line to the energy decay curve from -5 to -35 dB.
    constexpr int numPoints = 32;
    double moment = 0, spread = 0;
    for (int i = 0; i < numPoints; ++i)
    {
        const auto offset = (last - first) * ((i + 0.5) / numPoints - 0.5);
        moment += offset * powerToDb(remaining((first + last) / 2 + offset));
        spread += offset * offset;
    }
    return moment < 0 ? -60 * spread / moment : 0;
}

double decaySecondsAt(const RoomModel& room, double hz)
{
    double logSum = 0, weightSum = 0;
    for (const auto& channel : room.channels)
        for (size_t b = 0; b < channel.bands.size(); ++b)
        {
            const auto highestHz = bandCentreHz(channel.bands.size() - 1);
            const auto octavesOff =
                std::log2(std::max(bandCentreHz(b), 12.5) / std::clamp(hz, 25.0, highestHz));
            const auto weight = 1 - std::abs(octavesOff) / decayWindowOctaves;
            if (weight <= 0)
                continue;

            if (const auto t30 = DecayCurve(channel.bands[b]).t30Seconds(); t30 > 0)
            {
                logSum += weight * std::log(t30);
                weightSum += weight;
            }
        }
    return weightSum > 0 ? std::exp(logSum / weightSum) : 0;
}

double responseSeconds(const RoomModel& room)
{
    std::vector<std::pair<DecayCurve, double>> curves; // Each is paired with its bandwidth in Hz.
    double seconds = minResponseSeconds, total = 0, strongest = 0;
    for (const auto& channel : room.channels)
    {
        for (size_t b = 0; b < channel.bands.size(); ++b)
        {
            const auto widthHz = bandCentreHz(b + 1) - bandCentreHz(b);
            const auto& curve = curves.emplace_back(channel.bands[b], widthHz).first;
            total += widthHz * curve.totalEnergy();
            strongest = std::max(strongest, curve.totalEnergy());
            if (b > 0 && channel.bands[b].startSeconds > 0 && curve.totalEnergy() > 0)
                seconds =
                    std::max(seconds, channel.bands[b].startSeconds + bandRingProduct / widthHz);
        }
        for (const auto& reflection : channel.reflections)
            if (reflection.added)
                seconds = std::max(seconds, lastReflectionFactor * reflection.seconds +
                                                lastReflectionMarginSeconds);
    }

    // Extend the response until every band has reached its end level.
    for (const auto& [curve, widthHz] : curves)
    {
        const auto own = std::max(curve.totalEnergy() * dbToPower(bandEndDb),
                                  strongest * dbToPower(faintBandEndDb));
        const auto share =
            total * dbToPower(broadbandEndDb) / (widthHz * static_cast<double>(curves.size()) / 8);
        if (const auto floor = std::min(own, share); curve.remaining(seconds) > floor)
            seconds = curve.secondsUntil(floor);

        // Without this, a decay that steepens would stay loud until just before the end.
        if (const auto floor = share * dbToPower(nearEndMarginDb);
            curve.remaining(nearEndFraction * seconds) > floor)
            seconds = curve.secondsUntil(floor) / nearEndFraction;
    }
    return std::min(seconds + leadSeconds, longestResponseSeconds);
}
} // namespace tailfit
