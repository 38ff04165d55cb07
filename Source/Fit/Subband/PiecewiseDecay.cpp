#include "Fit/Subband/PiecewiseDecay.h"

#include <vector>

namespace tailfit
{
PiecewiseCurve::PiecewiseCurve(const PiecewiseDecay& decay)
    : logPower(decay[PiecewiseDecay::logPower])
{
    for (size_t step = 0; step + 1 < starts.size(); ++step)
        starts[step + 1] = starts[step] + std::exp(decay.parameters[step]);
}

int PiecewiseCurve::stepAt(double seconds) const
{
    int step = 0;
    while (step + 1 < PiecewiseDecay::numSteps && seconds >= startOf(step + 1))
        ++step;
    return step;
}

double PiecewiseCurve::fallDb(double seconds) const
{
    const auto step = stepAt(seconds);
    return PiecewiseDecay::stepDb * (step + (seconds - startOf(step)) / durationOf(step));
}

double PiecewiseCurve::power(double seconds) const
{
    return std::exp(logPower - sixtyDecibels / 60 * std::min(fallDb(seconds), deepestFallDb));
}

double PiecewiseCurve::secondsToFall(double db) const
{
    const auto steps = db / PiecewiseDecay::stepDb;
    const auto step = std::clamp(static_cast<int>(steps), 0, PiecewiseDecay::numSteps - 1);
    return startOf(step) + (steps - step) * durationOf(step);
}

int traceSteps(PiecewiseDecay& decay, std::span<const double> seconds,
               std::span<const double> powers, double floorPower)
{
    // The running maximum from the end is the tightest falling curve above the powers.
    std::vector<double> levels(powers.size());
    double highest = 1e-300;
    for (auto i = powers.size(); i-- > 0;)
    {
        highest = std::max(highest, powers[i]);
        levels[i] = std::log(highest);
    }

    decay[PiecewiseDecay::logPower] = levels.front();
    int numTraced = 0;
    size_t i = 0;
    double start = 0, duration = seconds.back();
    for (int step = 0; step < PiecewiseDecay::numSteps; ++step)
    {
        const auto level = levels.front() - PiecewiseDecay::stepNepers * (step + 1);
        while (i < levels.size() && levels[i] > level)
            ++i;
        if (i < levels.size() && level > std::log(floorPower))
        {
            const auto along = (levels[i - 1] - level) / (levels[i - 1] - levels[i]);
            const auto end = std::lerp(seconds[i - 1], seconds[i], along);
            duration = end - start;
            start = end;
            ++numTraced;
        }
        decay[step] = std::log(std::clamp(duration, shortestStepSeconds, longestStepSeconds));
    }
    return numTraced;
}
} // namespace tailfit
