#include "Match/Pair/DecayPrior.h"

#include "Dsp/Maths.h"

#include <limits>

namespace tailfit
{
namespace
{
/** The variance of a real decay's log power around its slopes: always, and more at its start. With
    less, the slopes follow the early reflections. With more, they stay nearer to the guess. */
constexpr double lateMisfit = 0.04, earlyMisfit = 0.5, earlyMisfitOverT60 = 0.05;

/** The log-likelihood that a second slope must gain. A lower cost fits noise with one, and a higher
    cost misses a real bend. */
constexpr double secondSlopeCost = 4;

/** How many standard deviations a cell may lie from its guess: over the noise, and under it. */
constexpr double clearDeviations = 0.8, hiddenDeviations = 3.5;

/** An echo has this multiple of the noise's power. With less, chance peaks of the noise become
    echoes. */
constexpr double minEchoOverNoise = 4;

double meanOfSlope(double t60Seconds, double fromSeconds, double toSeconds)
{
    const auto rate = sixtyDecibels / t60Seconds, span = rate * (toSeconds - fromSeconds);
    return std::exp(-rate * fromSeconds) * -std::expm1(-span) / span;
}

/** Finds the slopes' powers for fixed decay times, by iteratively reweighted least squares. A
    second T60 of 0 means one slope. Returns the negative log-likelihood. */
double fitSlopePowers(std::span<const ObservedCell> cells, std::span<const double> counts,
                      std::array<Slope, 2>& slopes)
{
    const auto isDouble = slopes[1].t60Seconds > 0;
    std::vector<std::array<double, 2>> shapes;
    std::vector<double> expected;
    for (const auto& cell : cells)
    {
        shapes.push_back(
            {meanOfSlope(slopes[0].t60Seconds, cell.fromSeconds, cell.toSeconds),
             isDouble ? meanOfSlope(slopes[1].t60Seconds, cell.fromSeconds, cell.toSeconds) : 0});
        expected.push_back(std::max(cell.power, cell.noise));
    }

    for (auto iteration = 0; iteration < 5; ++iteration)
    {
        double aa = 0, ab = 0, bb = 0, ay = 0, by = 0;
        for (size_t c = 0; c < cells.size(); ++c)
        {
            const auto weight = counts[c] / square(expected[c]);
            const auto [a, b] = shapes[c];
            aa += weight * a * a;
            ab += weight * a * b;
            bb += weight * b * b;
            ay += weight * a * (cells[c].power - cells[c].noise);
            by += weight * b * (cells[c].power - cells[c].noise);
        }
        slopes[1].power = isDouble ? (aa * by - ab * ay) / (aa * bb - ab * ab) : 0;
        slopes[0].power = std::max((ay - ab * slopes[1].power) / aa, 0.1 / std::sqrt(aa));
        if (!(slopes[1].power >= 0) || !std::isfinite(slopes[0].power + slopes[1].power))
            return std::numeric_limits<double>::infinity();
        for (size_t c = 0; c < cells.size(); ++c)
            expected[c] =
                slopes[0].power * shapes[c][0] + slopes[1].power * shapes[c][1] + cells[c].noise;
    }

    double cost = 0;
    for (size_t c = 0; c < cells.size(); ++c)
        cost += counts[c] * (cells[c].power / expected[c] + std::log(expected[c]));
    return cost;
}
} // namespace

double DecayPrior::power(double fromSeconds, double toSeconds) const
{
    double sum = 0;
    for (const auto& slope : slopes)
        if (slope.power > 0)
            sum += slope.power * meanOfSlope(slope.t60Seconds, fromSeconds, toSeconds);
    return sum;
}

double DecayPrior::energy() const
{
    auto sum = directEnergy;
    for (const auto& slope : slopes)
        sum += slope.power * slope.t60Seconds / sixtyDecibels;
    return sum;
}

double DecayPrior::decaySeconds() const
{
    // The logarithm of the remaining energy is convex, so Newton's method converges from time 0.
    const auto secondsUntil = [&](double db)
    {
        const auto wanted = (energy() - directEnergy) * dbToPower(db);
        double seconds = 0;
        for (auto step = 0; step < 4; ++step)
        {
            double remaining = 1e-300, power = 1e-300;
            for (const auto& slope : slopes)
                if (slope.power > 0)
                {
                    const auto now =
                        slope.power * std::exp(-sixtyDecibels * seconds / slope.t60Seconds);
                    power += now;
                    remaining += now * slope.t60Seconds / sixtyDecibels;
                }
            seconds += std::log(remaining / wanted) * remaining / power;
        }
        return seconds;
    };
    return 2 * (secondsUntil(-35) - secondsUntil(-5));
}

DecayPrior DecayPrior::scaled(double powerFactor, double timeFactor) const
{
    auto result = *this;
    result.directEnergy *= powerFactor;
    for (auto& slope : result.slopes)
        slope = {slope.power * powerFactor, slope.t60Seconds * timeFactor};
    return result;
}

double ObservedCell::nearestTo(double guess) const
{
    const auto margin =
        std::exp((guess > noise ? clearDeviations : hiddenDeviations) / std::sqrt(count + 0.01));
    const auto highest = std::max({power * margin - noise, 0.1 * noise, 0.01 * guess});

    // The noise's own level is uncertain, so only a cell that is well above it may be an echo.
    const auto lowest = power / margin - noise;
    return std::max(std::min(guess, highest), lowest > minEchoOverNoise * noise ? lowest : 0);
}

std::array<Slope, 2> fitPriorSlopes(std::span<const ObservedCell> cells, const DecayPrior& previous,
                                    const DecayPrior& expected, double spread)
{
    const auto expectedSeconds = expected.decaySeconds();
    std::vector<double> counts;
    for (const auto& cell : cells)
    {
        const auto power =
            std::max(previous.power(cell.fromSeconds, cell.toSeconds), cell.power - cell.noise);
        const auto misfit =
            lateMisfit +
            earlyMisfit * std::exp(-cell.fromSeconds / (earlyMisfitOverT60 * expectedSeconds));
        counts.push_back(1 / (1 / cell.count + misfit * square(power / (power + cell.noise))));
    }

    auto best = previous.slopes;
    auto lowest = std::numeric_limits<double>::infinity();
    for (auto step = -20; step <= 20; ++step)
    {
        // The steps are finest near the previous value.
        const auto t60 = std::clamp(previous.slopes[0].t60Seconds *
                                        std::exp(0.015 * step + 0.0001 * step * step * step),
                                    0.02, 40.0);
        for (const auto fraction : {0.0, 0.5, 0.35, 0.24, 0.15})
        {
            std::array<Slope, 2> slopes{{{0, t60}, {0, fraction * t60}}};
            auto cost =
                fitSlopePowers(cells, counts, slopes) + (fraction > 0 ? secondSlopeCost : 0);
            if (cost < lowest)
            {
                const auto whole = std::log(DecayPrior{0, slopes}.decaySeconds() / expectedSeconds);
                const auto late = std::max(std::log(t60 / expected.slopes[0].t60Seconds), 0.0);
                cost += (square(whole) + square(late) / 2) / (2 * square(spread));
            }
            if (cost < lowest)
            {
                lowest = cost;
                best = slopes;
            }
        }
    }
    return best;
}
} // namespace tailfit
