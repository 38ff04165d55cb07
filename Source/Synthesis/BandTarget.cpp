#include "Synthesis/BandTarget.h"

#include "Dsp/Maths.h"

namespace tailfit
{
BandTarget::BandTarget(const BandDecay& band, const EarlyModel& early, const BandFilter& filter,
                       double responseSeconds)
    : curve(band), riseStartSeconds(early.riseStartSeconds), riseEndSeconds(early.riseEndSeconds),
      hasOnset(band.startSeconds > 0), isSilent(band.slopes.empty())
{
    // With no envelope to say where the echoes are, fine cells would iron them out.
    const auto finestSeconds =
        std::lerp(band.envelopes.empty() ? 0.006 : 0.001, 0.02, early.sparseness);
    const auto spacing = CellSpacing::forBandwidth(filter.bandwidthHz(), finestSeconds);
    edges = spacing.edges(band.startSeconds, responseSeconds);
    if (hasOnset)
        energies.push_back(band.onsetEnergy);

    auto remaining = curve.remaining(edges.front());
    const auto inaudible = curve.totalEnergy() * dbToPower(-140);
    for (size_t cell = 0; cell + 1 < edges.size(); ++cell)
    {
        const auto after = curve.remaining(edges[cell + 1]);
        const auto rise = riseAt((edges[cell] + edges[cell + 1]) / 2);
        energies.push_back(std::max(remaining - after, 0.0) * rise);
        remaining = after;
        if (remaining <= inaudible)
            edges.resize(cell + 2);
    }

    if (hasOnset)
        edges.insert(edges.begin(), 0);
    edges.front() = -1e3;
}

double BandTarget::riseAt(double seconds) const
{
    return riseEndSeconds > 0 ? square(sineRise(seconds, riseStartSeconds, riseEndSeconds)) : 1;
}

void BandTarget::shapeNoise(Subband& noise, const Subband* arrivals) const
{
    const auto taken = arrivals != nullptr ? arrivals->energies(edges) : std::vector<double>();
    std::vector<double> fineEdges{0}, gains;

    for (size_t cell = 0; cell < energies.size(); ++cell)
    {
        const auto share =
            taken.empty() ? 1 : std::max(1 - taken[cell] / (energies[cell] + 1e-300), 0.02);
        const auto from = fineEdges.back(), to = edges[cell + 1];
        if (cell == 0 && hasOnset)
        {
            fineEdges.push_back(to);
            gains.push_back(std::sqrt(std::min(share * energies[cell] / to, curve.power(to))));
            continue;
        }

        // Long cells are divided, so that the decay is no staircase.
        const auto numParts = to - from > 0.01 ? 4 : 1;
        const auto width = (to - from) / numParts;
        auto remaining = curve.remaining(from);
        for (int part = 1; part <= numParts; ++part)
        {
            const auto end = fineEdges.emplace_back(from + width * part);
            const auto after = curve.remaining(end);
            const auto power = std::max(remaining - after, 0.0) / width;
            gains.push_back(std::sqrt(share * power * riseAt(end - width / 2)));
            remaining = after;
        }
    }
    noise.scale(fineEdges, gains);
}

void BandTarget::correct(Subband& drawn, double fromSeconds) const
{
    if (isSilent)
        return;

    // Far down, a band holds rounding error and its neighbours' skirts, which are not its to mend.
    const auto negligible = curve.totalEnergy() * dbToPower(-110);
    auto gains = drawn.energies(edges);
    for (size_t cell = 0; cell < gains.size(); ++cell)
    {
        const auto ratio = (energies[cell] + negligible) / (gains[cell] + negligible + 1e-300);
        gains[cell] = edges[cell + 1] <= fromSeconds ? 1 : std::min(std::sqrt(ratio), 8.0);
    }

    auto allEdges = edges;
    allEdges.push_back(1e6);
    gains.push_back(std::min(gains.back(), 1.0));
    drawn.scale(allEdges, gains);
}
} // namespace tailfit
