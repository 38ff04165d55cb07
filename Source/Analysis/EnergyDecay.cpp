#include "Analysis/EnergyDecay.h"

#include "Dsp/Interpolation.h"
#include "Dsp/LineFit.h"
#include "Dsp/Maths.h"
#include "Dsp/VectorLoops.h"

#include <array>
#include <numeric>

namespace tailfit
{
namespace
{
/** ISO 3382-1 requires the noise to be this far below the end of the evaluation range. */
constexpr double noiseMarginDb = 10;

/** A strong direct sound inflates the peak-to-noise ratio, so the decay curve itself must also
    extend this far below the evaluation range. A smaller margin reports more decay times, which
    then depend more on the extrapolated end of the curve. */
constexpr double curveMarginDb = 5;

/** Clarity and centre time need this peak-to-noise ratio. With less, much of the late energy is
    extrapolated and not measured. */
constexpr double minClarityRangeDb = 15;
} // namespace

EnergyDecay::EnergyDecay(const BlockEnergies& blocks, const NoiseFloor& noiseFloor)
    : floor(noiseFloor), stepSeconds(blocks.stepSeconds), remaining(noiseFloor.endBlock + 1)
{
    auto sum = remaining.back() = std::max(floor.tailEnergy(), 1e-250);
    auto highest = sum;
    const auto noise = floor.noiseEnergy;
    const std::span energies(blocks.energies);
    for (auto n = floor.endBlock; n-- > 0;)
    {
        sum += (n < energies.size() ? energies[n] : 0) - noise;
        remaining[n] = highest = std::max(sum, highest);
    }
}

double EnergyDecay::endSeconds() const
{
    return static_cast<double>(floor.endBlock) * stepSeconds;
}

double EnergyDecay::energyAfter(double seconds) const
{
    const auto position = std::max(0.0, seconds / stepSeconds);
    if (const auto beyond = position - static_cast<double>(floor.endBlock); beyond >= 0)
        return remaining.back() * dbToPower(-floor.decayDbPerBlock * beyond);

    return interpolateTable(remaining, position);
}

double EnergyDecay::levelDb(double seconds) const
{
    return powerToDb(energyAfter(seconds) / totalEnergy());
}

std::optional<double> EnergyDecay::edtSeconds() const
{
    // The range starts just below 0 dB, because the curve is flat during the filter's delay.
    return decaySeconds(-0.1, -10);
}

std::optional<double> EnergyDecay::t20Seconds() const
{
    return decaySeconds(-5, -25);
}

std::optional<double> EnergyDecay::t30Seconds() const
{
    return decaySeconds(-5, -35);
}

std::optional<double> EnergyDecay::clarityDb(double splitSeconds) const
{
    const auto late = energyAfter(splitSeconds), early = totalEnergy() - late;
    if (floor.rangeDb < minClarityRangeDb || splitSeconds >= endSeconds() || !(early > 0))
        return {};
    return powerToDb(early / late);
}

std::optional<double> EnergyDecay::centreSeconds() const
{
    if (floor.rangeDb < minClarityRangeDb)
        return {};

    // Integration by parts shows that the first moment is the area under the decay curve.
    const auto area = std::accumulate(remaining.begin(), remaining.end(), 0.0) -
                      (remaining.front() + remaining.back()) / 2 +
                      remaining.back() * 10 / (floor.decayDbPerBlock * std::numbers::ln10);
    return stepSeconds * area / totalEnergy();
}

std::optional<double> EnergyDecay::decaySeconds(double fromDb, double toDb) const
{
    if (floor.rangeDb < noiseMarginDb - toDb || levelDb(endSeconds()) > toDb - curveMarginDb)
        return {};

    const auto secondsAt = [this](double db)
    {
        const auto energy = totalEnergy() * dbToPower(db);
        const auto below = std::partition_point(remaining.begin(), remaining.end(),
                                                [=](double left) { return left > energy; });
        const auto overshoot = (energy - *below) / (*(below - 1) - *below);
        return (static_cast<double>(below - remaining.begin()) - overshoot) * stepSeconds;
    };
    const auto from = secondsAt(fromDb), span = secondsAt(toDb) - from;

    // The curve is smooth, so a few hundred points give the same line as all of them.
    constexpr int numPoints = 256;
    const auto elapsedAt = [&](int n) { return span * (n + 0.5) / numPoints; };
    std::array<double, numPoints> levels{};
    for (int n = 0; n < numPoints; ++n)
        levels[n] = energyAfter(from + elapsedAt(n)) / totalEnergy();
    vectorLoops().logarithms(levels);

    LineFit line;
    for (int n = 0; n < numPoints; ++n)
        line.add(elapsedAt(n), 10 / std::numbers::ln10 * levels[n]);
    if (!(line.slope() < -1e-6))
        return {};
    return -60 / line.slope();
}
} // namespace tailfit
