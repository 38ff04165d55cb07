#include "Synthesis/BandTarget.h"

#include "Dsp/Maths.h"
#include "Dsp/VectorLoops.h"
#include "Synthesis/EchoCells.h"

#include <numeric>

namespace tailfit
{
namespace
{
/** The shortest cell of a band that has no envelope. Shorter cells hold a draw closer to the model,
    but flatten the natural fluctuation of its noise. */
constexpr double minCellSecondsWithoutEnvelope = 0.006;

/** The shortest cell of a band that has an envelope. */
constexpr double minCellSecondsWithEnvelope = 0.001;

/** The shortest cell at full sparseness. */
constexpr double minCellSecondsWhenSparse = 0.02;

/** The noise keeps this fraction of a cell's energy, however strong the arrivals. */
constexpr double minDiffuseFraction = 0.02;

/** The noise also keeps this fraction of its power in the quietest cell nearby, so that an arrival
    leaves no hole around it. */
constexpr double minFloorFraction = 0.5;
constexpr size_t floorReachCells = 2;

/** Where late arrivals leave less than this share, they are resonances, and what they lack goes
    more to them than to the noise. Tuned on three plates. */
constexpr double resonantLeftOver = 0.7, resonantFromSeconds = 0.1;

/** The largest gain that one correction applies to a cell. A higher limit reaches the target in
    fewer rounds, but blows up cells that are nearly empty by chance. */
constexpr double maxCellCorrectionGain = 8.0;

/** An onset whose arrivals hold this share of its energy gets no noise, which would blur the direct
    sound. */
constexpr double wholeOnsetShare = 0.5;

/** A causal filter's correction partly falls before the onset and is lost, so errors up to the
    limit are corrected by this power of themselves. Tuned on the 73 measured rooms. */
constexpr double causalOverRelaxation = 1.7, overRelaxationLimit = 1.4;

/** A fitted band cannot follow a decay that is faster than its filter's ringing, and forcing it to
    rings for longer still. Between these products of decay time and bandwidth, the correction
    passes from the band's whole energy to that of each cell. */
constexpr double unresolvedDecayProduct = 3, resolvedDecayProduct = 6;

/** Cells end, and corrections fade out, at these levels relative to the band's energy. */
constexpr double lastCellLevelDb = -140, correctionFloorDb = -110;

/** Longer cells are subdivided when the noise is shaped. */
constexpr double maxConstantGainSeconds = 0.01;
constexpr int numFineParts = 4;

/** Raises the part of each ratio that lies within the limit to the given power. */
void overRelax(std::span<double> ratios, double exponent)
{
    std::vector<double> factors(ratios.size());
    for (size_t i = 0; i < ratios.size(); ++i)
        factors[i] = std::clamp(ratios[i], 1 / overRelaxationLimit, overRelaxationLimit);
    vectorLoops().logarithms(factors);
    for (auto& factor : factors)
        factor *= exponent - 1;
    vectorLoops().exponentials(factors);
    for (size_t i = 0; i < ratios.size(); ++i)
        ratios[i] *= factors[i];
}
} // namespace

BandTarget::BandTarget(const BandDecay& band, std::span<const Echo> echoes, const EarlyModel& early,
                       const BandFilter& filter, double filterDelaySeconds, double responseSeconds)
    : curve(band), riseStartSeconds(early.riseStartSeconds), riseEndSeconds(early.riseEndSeconds),
      hasOnset(band.startSeconds > 0), isSilent(band.slopes.empty())
{
    // Cells are longer if the model has no envelope to place the echoes, because short cells would
    // flatten them.
    const auto finestSeconds = std::lerp(band.envelopes.empty() ? minCellSecondsWithoutEnvelope
                                                                : minCellSecondsWithEnvelope,
                                         minCellSecondsWhenSparse, early.sparseness);
    const auto spacing = CellSpacing::forBandwidth(filter.bandwidthHz(), finestSeconds);
    edges = spacing.edges(band.startSeconds, responseSeconds);
    const auto inaudible = curve.totalEnergy() * dbToPower(lastCellLevelDb);
    const auto last =
        std::partition_point(edges.begin() + 1, edges.end() - 1,
                             [&](double edge) { return curve.remaining(edge) > inaudible; });
    edges.erase(last + 1, edges.end());

    auto cells = placeEchoes(curve, std::move(edges), echoes,
                             {filter.centreHz(), filter.bandwidthHz(), filterDelaySeconds});
    edges = std::move(cells.edges);
    echoFactors = std::move(cells.factors);

    auto remaining = curve.remaining(edges.front());
    for (size_t cell = 0; cell + 1 < edges.size(); ++cell)
    {
        const auto after = curve.remaining(edges[cell + 1]);
        const auto rise = riseAt((edges[cell] + edges[cell + 1]) / 2);
        energies.push_back(std::max(remaining - after, 0.0) * rise * echoFactors[cell]);
        remaining = after;
    }

    if (hasOnset)
    {
        edges.insert(edges.begin(), 0);
        energies.insert(energies.begin(), band.onsetEnergy);
        echoFactors.insert(echoFactors.begin(), 1);
    }
    edges.front() = -1e3;

    overRelaxation = filterDelaySeconds > 0 ? causalOverRelaxation : 1;
    if (hasOnset && filterDelaySeconds == 0)
    {
        const auto t20 =
            3 * (curve.secondsUntil(curve.remaining(0) * dbToPower(-20)) - band.startSeconds);
        resolution = square(
            sineRise(t20 * filter.bandwidthHz(), unresolvedDecayProduct, resolvedDecayProduct));
    }
}

double BandTarget::diffuseFractionOf(size_t cell, std::span<const double> arrivalEnergies) const
{
    const auto share = arrivalEnergies[cell] / (energies[cell] + 1e-300);
    if (cell == 0 && hasOnset)
        return std::max(1 - share / wholeOnsetShare, 0.0);

    auto left = std::max(1 - share, 0.0);
    if (edges[cell] > resonantFromSeconds)
        left *= std::min(left / resonantLeftOver, 1.0);
    left = std::max(left, minDiffuseFraction);
    if (left >= minFloorFraction || cell <= floorReachCells)
        return left;

    // A resonance fills the cells nearby too, and so leaves no floor.
    const auto widthOf = [&](size_t c) { return edges[c + 1] - edges[c]; };
    auto floor = energies[cell] / widthOf(cell);
    for (auto c = cell - floorReachCells; c <= cell + floorReachCells && c < energies.size(); ++c)
        if (c != cell)
            floor = std::min(floor, (energies[c] - arrivalEnergies[c]) / widthOf(c));
    return std::max(left, minFloorFraction * floor * widthOf(cell) / (energies[cell] + 1e-300));
}

std::vector<double> BandTarget::sharesLeftBy(std::span<const double> arrivalEnergies) const
{
    std::vector<double> shares(energies.size());
    for (size_t cell = 0; cell < shares.size(); ++cell)
        shares[cell] = cell == 0 && hasOnset
                           ? std::max(1 - arrivalEnergies[0] / (energies[0] + 1e-300), 0.0)
                           : std::min(diffuseFractionOf(cell, arrivalEnergies), 1.0);
    return shares;
}

void BandTarget::scaleCells(std::span<const double> factors)
{
    for (size_t cell = 0; cell < std::min(factors.size(), energies.size()); ++cell)
    {
        energies[cell] *= factors[cell];
        echoFactors[cell] *= factors[cell];
    }
}

double BandTarget::riseAt(double seconds) const
{
    return riseEndSeconds > 0 ? square(sineRise(seconds, riseStartSeconds, riseEndSeconds)) : 1;
}

size_t BandTarget::numCellsUntil(double seconds) const
{
    return static_cast<size_t>(std::upper_bound(edges.begin() + 1, edges.end(), seconds) -
                               edges.begin()) -
           1;
}

NoiseEnvelope BandTarget::noiseEnvelope(std::span<const double> arrivalEnergies) const
{
    std::vector<double> fineEdges{0}, gains;
    fineEdges.reserve(numFineParts * edges.size());
    gains.reserve(numFineParts * edges.size());
    auto remaining = curve.remaining(0);
    for (size_t cell = 0; cell < energies.size(); ++cell)
    {
        const auto diffuseFraction =
            arrivalEnergies.empty() ? 1 : diffuseFractionOf(cell, arrivalEnergies);
        const auto from = fineEdges.back(), to = edges[cell + 1];
        if (cell == 0 && hasOnset)
        {
            fineEdges.push_back(to);
            gains.push_back(
                std::sqrt(std::min(diffuseFraction * energies[cell] / to, curve.power(to))));
            remaining = curve.remaining(to);
            continue;
        }

        // Long cells are subdivided, so that the gain does not fall in audible steps.
        const auto numParts = to - from > maxConstantGainSeconds ? numFineParts : 1;
        const auto width = (to - from) / numParts;
        for (int part = 1; part <= numParts; ++part)
        {
            const auto end = fineEdges.emplace_back(from + width * part);
            const auto after = curve.remaining(end);
            const auto power = echoFactors[cell] * std::max(remaining - after, 0.0) / width;
            gains.push_back(std::sqrt(diffuseFraction * power * riseAt(end - width / 2)));
            remaining = after;
        }
    }
    return {std::move(fineEdges), std::move(gains)};
}

void BandTarget::correct(Subband& drawn, double fromSeconds, double untilSeconds) const
{
    const auto numCells = numCellsUntil(untilSeconds);
    if (!isSilent && numCells > 0)
        applyCorrection(drawn.energies(std::span(edges).first(numCells + 1)), {&drawn, 1},
                        fromSeconds);
}

void BandTarget::correctTogether(std::span<const BandTarget> targets, std::span<Subband> drawn,
                                 double fromSeconds, double untilSeconds)
{
    const auto& first = targets.front();
    const auto numCells = first.numCellsUntil(untilSeconds);
    if (first.isSilent || numCells == 0)
        return;

    std::vector<double> found(numCells), wanted(numCells);
    for (size_t c = 0; c < drawn.size(); ++c)
    {
        const auto own = drawn[c].energies(std::span(first.edges).first(numCells + 1));
        for (size_t cell = 0; cell < std::min(numCells, targets[c].energies.size()); ++cell)
        {
            found[cell] += own[cell];
            wanted[cell] += targets[c].energies[cell];
        }
    }
    for (size_t cell = 0; cell < numCells; ++cell)
        found[cell] *= wanted[cell] > 0 ? first.energies[cell] / wanted[cell] : 1;
    first.applyCorrection(std::move(found), drawn, fromSeconds);
}

void BandTarget::applyCorrection(std::vector<double> found, std::span<Subband> drawn,
                                 double fromSeconds) const
{
    // At very low levels a band holds only rounding error and leakage from its neighbours, so it is
    // not corrected there.
    const auto negligible = curve.totalEnergy() * dbToPower(correctionFloorDb);
    const auto numCells = found.size();
    auto gains = std::move(found);
    const auto sumOf = [&](const auto& cells)
    { return std::accumulate(cells.begin(), cells.end(), negligible + 1e-300); };
    const auto wholeRatio =
        resolution < 1 ? sumOf(std::span(energies).first(numCells)) / sumOf(gains) : 1;
    for (size_t cell = 0; cell < gains.size(); ++cell)
        gains[cell] = (energies[cell] + negligible) / (gains[cell] + negligible + 1e-300);
    if (overRelaxation != 1)
        overRelax(gains, overRelaxation);
    for (size_t cell = 0; cell < gains.size(); ++cell)
    {
        auto ratio = gains[cell];
        if (resolution < 1)
            ratio = std::pow(ratio, resolution) * std::pow(wholeRatio, 1 - resolution);
        gains[cell] =
            edges[cell + 1] <= fromSeconds ? 1 : std::min(std::sqrt(ratio), maxCellCorrectionGain);
    }

    std::vector allEdges(edges.begin(), edges.begin() + static_cast<ptrdiff_t>(numCells) + 1);
    allEdges.push_back(1e6);
    gains.push_back(numCells < energies.size() ? 1 : std::min(gains.back(), 1.0));
    for (auto& subband : drawn)
        subband.scale(allEdges, gains);
}
} // namespace tailfit
