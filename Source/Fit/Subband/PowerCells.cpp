#include "Fit/Subband/PowerCells.h"

#include "Dsp/Maths.h"

#include <numeric>

namespace tailfit
{
namespace
{
/** Cells are a tenth of the elapsed time wide, and at first 6 ms, if the band resolves that. A cell
    60 dB down then spans 6 dB. */
constexpr double cellGrowth = 0.1;
constexpr double cellKneeSeconds = 0.06;

/** No room decays exactly as a smooth curve, least of all among its first reflections, and rumble
    is far from steady. These are the relative variances of a cell's true power about the model:
    late, during the build-up, and below rumbleHz. Tuned with the priors of DecayPrior.cpp. */
constexpr double lateMisfit = 0.0096;
constexpr double earlyMisfit = 0.76;
constexpr double rumbleMisfit = 0.3;
constexpr double rumbleHz = 50;

/** What lies this far under a band's peak is inaudible, and is masked by known noise. */
constexpr double inaudibleDb = -95;

/** Smoothing gathers cells until they have this weight, which leaves a deviation of about 1 dB. */
constexpr double steadyWeight = 16;

/** A channel whose range is more than this factor under the best channel's is down-weighted. */
constexpr double toleratedRangeRatio = 10;

/** The build-up lasts until about half of the energy has arrived. */
double buildUpSecondsOf(std::span<const double> energies, std::span<const double> edges)
{
    constexpr double shortestBuildUpSeconds = 0.02;
    auto half = std::accumulate(energies.begin(), energies.end(), 0.0) / 2;
    size_t halfway = 0;
    while (halfway + 1 < energies.size() && (half -= energies[halfway]) > 0)
        ++halfway;
    return std::min(shortestBuildUpSeconds + edges[halfway] / 2, edges.back() / 4);
}
} // namespace

std::vector<double> PowerCells::smoothedPowers() const
{
    std::vector<double> smoothed;
    for (size_t cell = 0; cell < powers.size(); ++cell)
    {
        auto sum = weights[cell] * powers[cell], weight = weights[cell];
        for (size_t away = 1; away <= std::min<size_t>(cell, 3) && weight < steadyWeight; ++away)
            for (const auto other : {cell - away, cell + away})
                if (other < powers.size())
                {
                    sum += weights[other] * powers[other];
                    weight += weights[other];
                }
        smoothed.push_back(sum / weight);
    }
    return smoothed;
}

double PowerCells::noiseFallAfter(double seconds) const
{
    const auto left = std::max(edges.back() - seconds, 0.0);
    if (!isFaded())
        return left / edges.back();
    return std::log1p(left / fadeSeconds) / std::log1p(edges.back() / fadeSeconds);
}

double PowerCells::floorPower() const
{
    const auto smoothed = smoothedPowers();
    auto floor = smoothed.back();
    for (size_t cell = 0; cell < smoothed.size(); ++cell)
        if (edges[cell] > edges.back() / 2)
            floor = std::min(floor, smoothed[cell]);
    return floor;
}

PowerCells poolPowers(const Subband& subband, const BandFilter& filter, double startSeconds,
                      double lengthSeconds, const MeasurementLimits& limits)
{
    const auto resolvedKnee = 1 / (filter.bandwidthHz() * cellGrowth);
    const CellSpacing spacing{std::max(resolvedKnee, std::min(cellKneeSeconds, lengthSeconds / 4)),
                              cellGrowth};

    PowerCells cells{.centreHz = filter.centreHz(),
                     .fadeSeconds = limits.fadeSeconds,
                     .isRestored = limits.isRestored};
    cells.edges = spacing.edges(startSeconds, startSeconds + lengthSeconds);
    const auto overshoot = (cells.edges.back() - startSeconds) / lengthSeconds;
    for (auto& edge : cells.edges)
        edge = startSeconds + (edge - startSeconds) / overshoot;

    const auto energies = subband.energies(cells.edges);
    for (auto& edge : cells.edges)
        edge -= startSeconds;

    const auto buildUpSeconds = buildUpSecondsOf(energies, cells.edges);
    const auto steadyMisfit =
        lateMisfit + rumbleMisfit / (1 + square(square(filter.centreHz() / rumbleHz)));
    for (size_t cell = 0; cell < energies.size(); ++cell)
    {
        const auto width = cells.edges[cell + 1] - cells.edges[cell];
        const auto misfit =
            steadyMisfit + earlyMisfit * std::exp(-cells.edges[cell] / buildUpSeconds);
        cells.powers.push_back(energies[cell] / width);
        cells.weights.push_back(1 / (1 / degreesOfFreedom(width, filter.bandwidthHz()) + misfit));
    }

    const auto mask = dbToPower(inaudibleDb) * std::ranges::max(cells.powers) + 1e-40;
    for (auto& power : cells.powers)
        power += mask;
    cells.knownNoisePower = limits.knownNoisePower + mask;
    return cells;
}

PowerCells meanOfChannels(std::span<const PowerCells* const> channels)
{
    std::vector<double> energies, ranges;
    for (const auto* channel : channels)
    {
        double energy = 0;
        for (size_t cell = 0; cell < channel->powers.size(); ++cell)
            energy += channel->powers[cell] * (channel->edges[cell + 1] - channel->edges[cell]);
        energies.push_back(energy);
        ranges.push_back(energy / channel->floorPower());
    }

    const auto best = static_cast<size_t>(std::ranges::max_element(ranges) - ranges.begin());
    auto mean = *channels[best];
    std::ranges::fill(mean.powers, 0.0);
    mean.knownNoisePower = 0;
    for (size_t c = 0; c < channels.size(); ++c)
    {
        const auto factor = square(std::min(toleratedRangeRatio * ranges[c] / ranges[best], 1.0)) *
                            energies[best] / energies[c];
        for (size_t cell = 0; cell < mean.powers.size(); ++cell)
            mean.powers[cell] += factor * channels[c]->powers[cell];
        mean.knownNoisePower += factor * channels[c]->knownNoisePower;
    }
    return mean;
}
} // namespace tailfit
