#include "Synthesis/EchoCells.h"

#include "Model/EchoHeight.h"

namespace tailfit
{
namespace
{
/** An echo that adds less than this to a band's power is left out of that band. A lower limit keeps
    fainter echoes, at the cost of more cells. */
constexpr double minEchoExcess = 0.15;

/** Edges closer than this fraction of the band's resolution become one. A smaller fraction leaves
    cells too short for the band to resolve. */
constexpr double minEdgeGapFraction = 0.2;

/** Before this time the cells are short enough to hold an echo, and clarity (C80) would suffer if
    energy moved between them. */
constexpr double firstGatherSeconds = 0.1;

/** An echo in one band, as the power that it adds relative to the tail. */
struct Burst
{
    double fromSeconds, toSeconds, excess;
};

std::vector<Burst> burstsIn(std::span<const double> edges, std::span<const Echo> echoes,
                            const EchoBand& band)
{
    std::vector<Burst> bursts;
    for (const auto& echo : echoes)
    {
        // A narrow band spreads the same energy over a longer time.
        const auto width = std::max(echo.widthSeconds, echoResolutionSeconds(band.bandwidthHz));
        const auto from = echo.seconds + band.delaySeconds - width / 2;
        const auto next = std::ranges::upper_bound(edges, from);
        if (next == edges.begin() || from + width >= edges.back() || width > *next - *(next - 1))
            continue;

        const auto excess = (echoHeightAt(echo, band.centreHz) - 1) * echo.widthSeconds / width;
        if (excess > minEchoExcess)
            bursts.push_back({from, from + width, excess});
    }
    return bursts;
}

/** Returns each cell's mean power relative to the tail between the bursts. */
std::vector<double> meanHeights(std::span<const double> edges, std::span<const Burst> bursts)
{
    std::vector<double> heights(edges.size() - 1, 1);
    for (const auto& [from, to, excess] : bursts)
        for (auto cell =
                 static_cast<size_t>(std::ranges::upper_bound(edges, from) - edges.begin()) - 1;
             edges[cell] < to; ++cell)
            heights[cell] += excess *
                             (std::min(to, edges[cell + 1]) - std::max(from, edges[cell])) /
                             (edges[cell + 1] - edges[cell]);
    return heights;
}

/** The envelope spreads an echo's energy into the neighbouring cells. This takes it back, until the
    tail under the echo is no lower than the tail beside it. */
void gatherEchoEnergy(std::span<double> energies, std::span<const double> edges,
                      std::span<const double> heights)
{
    const auto floorOf = [&](size_t cell)
    { return energies[cell] / (heights[cell] * (edges[cell + 1] - edges[cell])); };
    const auto gather = [&](size_t to, size_t from, double wantedRatio)
    {
        if (heights[to] <= heights[from] || !(energies[to] > 0 && energies[from] > 0))
            return;

        // No more moves than the echo can have spilled.
        const auto ownFloor = floorOf(to), otherFloor = wantedRatio * floorOf(from);
        const auto levelling =
            (otherFloor - ownFloor) / (ownFloor / energies[to] + otherFloor / energies[from]);
        const auto moved = std::max(levelling, 0.0) * (1 - heights[from] / heights[to]);
        energies[to] += moved;
        energies[from] -= moved;
    };

    // The tail's fall from cell to cell is read two cells away on each side.
    for (size_t cell = 2; cell + 2 < energies.size(); ++cell)
        if (heights[cell] > 1 && edges[cell] > firstGatherSeconds && energies[cell - 2] > 0 &&
            energies[cell + 2] > 0)
        {
            const auto fall = std::sqrt(std::sqrt(floorOf(cell + 2) / floorOf(cell - 2)));
            gather(cell, cell - 1, fall);
            gather(cell, cell + 1, 1 / fall);
        }
}

std::vector<double> splitAtBursts(std::span<const double> edges, std::span<const Burst> bursts,
                                  double minGapSeconds)
{
    std::vector split(edges.begin(), edges.end());
    for (const auto& burst : bursts)
        for (const auto seconds : {burst.fromSeconds, burst.toSeconds})
            if (const auto next = std::ranges::upper_bound(split, seconds);
                std::min(*next - seconds, seconds - *(next - 1)) > minGapSeconds)
                split.insert(next, seconds);
    return split;
}

std::vector<double> curveEnergies(const DecayCurve& curve, std::span<const double> edges)
{
    std::vector<double> energies;
    auto remaining = curve.remaining(edges.front());
    for (const auto edge : edges.subspan(1))
    {
        const auto after = curve.remaining(edge);
        energies.push_back(std::max(remaining - after, 0.0));
        remaining = after;
    }
    return energies;
}
} // namespace

EchoCells placeEchoes(const DecayCurve& curve, std::vector<double> edges,
                      std::span<const Echo> echoes, const EchoBand& band)
{
    const auto bursts = burstsIn(edges, echoes, band);
    if (bursts.empty())
    {
        std::vector<double> factors(edges.size() - 1, 1);
        return {std::move(edges), std::move(factors)};
    }

    auto energies = curveEnergies(curve, edges);
    gatherEchoEnergy(energies, edges, meanHeights(edges, bursts));

    EchoCells cells{
        splitAtBursts(edges, bursts, minEdgeGapFraction * echoResolutionSeconds(band.bandwidthHz))};
    cells.factors = meanHeights(cells.edges, bursts);
    const auto parts = curveEnergies(curve, cells.edges);
    for (size_t cell = 0, first = 0; cell < energies.size(); ++cell)
    {
        double sum = 0;
        auto end = first;
        for (; cells.edges[end] < edges[cell + 1]; ++end)
            sum += cells.factors[end] * parts[end];
        for (; first < end; ++first)
            cells.factors[first] *= sum > 0 ? energies[cell] / sum : 0;
    }
    return cells;
}
} // namespace tailfit
