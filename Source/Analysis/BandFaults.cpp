#include "Analysis/BandFaults.h"

#include "Analysis/EnergyDecay.h"
#include "Analysis/FlatTail.h"
#include "Dsp/Maths.h"

#include <numeric>

namespace tailfit
{
namespace
{
/** A band's energy is compared in stretches over which it falls by bandStretchDb. Each needs this
    duration times bandwidth, and may be wrong by bandToleranceDb. Tighter limits could report the
    chance differences between two draws of one noise. Looser ones miss a band that drops out or
    rings on. */
constexpr double bandStretchDb = 10, fewestStretchFreedoms = 5, bandToleranceDb = 10;
constexpr double lowestCheckedBandHz = 90, bandBlockSeconds = 0.005;

/** A stretch this far below the energy of the strongest band is not heard. */
constexpr double faintestStretchDb = -60;

constexpr size_t bandsPerOctave = 3;

/** The energy of one band in both responses, block by block. */
struct BandBlocks
{
    const BandFilter* filter = nullptr;
    Both<BlockEnergies> blocks;

    double energy(size_t side, size_t first, size_t end) const
    {
        const auto part = std::span(blocks[side].energies).first(end).subspan(first);
        return std::accumulate(part.begin(), part.end(), 0.0);
    }

    double errorDb(size_t first, size_t end, double faintest) const
    {
        return powerToDb((energy(1, first, end) + faintest) / (energy(0, first, end) + faintest));
    }
};

/** Returns the edges of the stretches in which the measurement is clear of its noise. */
std::vector<size_t> clearStretches(const BandBlocks& band)
{
    std::vector<size_t> edges{0};
    const auto floor = findNoiseFloor(band.blocks[0], band.filter->bandwidthHz());
    if (!floor)
        return edges;

    const EnergyDecay decay(band.blocks[0], *floor);
    const auto shortest = fewestStretchFreedoms / band.filter->bandwidthHz() / bandBlockSeconds;
    auto start = decay.totalEnergy();
    for (size_t k = 1;
         k <= floor->endBlock && start > decay.totalEnergy() * dbToPower(-checkedDepthDb); ++k)
    {
        const auto left = decay.energyAfter(bandBlockSeconds * static_cast<double>(k));
        const auto length = static_cast<double>(k - edges.back());
        if (left > start * dbToPower(-bandStretchDb) || length < shortest)
            continue;
        if (start - left < length * floor->noiseEnergy * dbToPower(checkedMarginDb))
            break;
        edges.push_back(k);
        start = left;
    }
    return edges;
}
} // namespace

void checkBands(std::vector<Fault>& faults, const FilterBank& bank, const Both<Spectrum>& spectra,
                double seconds)
{
    auto blockEdges =
        evenEdges(0, bandBlockSeconds, static_cast<size_t>(seconds / bandBlockSeconds));
    blockEdges.front() = -1e3;
    const auto numBlocks = blockEdges.size() - 1;
    std::vector<BandBlocks> bands;
    Subband subband;
    double faintest = 1e-60;
    for (const auto& filter : bank)
        if (filter.centreHz() > lowestCheckedBandHz && filter.centreHz() < highestCheckedHz)
        {
            auto& band = bands.emplace_back();
            band.filter = &filter;
            for (size_t side = 0; side < 2; ++side)
            {
                filter.analyse(spectra[side], subband);
                band.blocks[side] = {bandBlockSeconds, subband.energies(blockEdges)};
            }
            faintest =
                std::max(faintest, band.energy(0, 0, numBlocks) * dbToPower(faintestStretchDb));
        }

    for (size_t b = 0; b < bands.size(); ++b)
    {
        // The last stretch may be noise, which a draw is right to leave out but must not exceed.
        auto edges = clearStretches(bands[b]);
        edges.push_back(numBlocks);
        for (size_t s = 0; s + 1 < edges.size(); ++s)
        {
            const auto errorOf = [&](size_t other)
            { return bands[other].errorDb(edges[s], edges[s + 1], faintest); };
            const auto hz = bands[b].filter->centreHz(), errorDb = errorOf(b);
            const auto start = bandBlockSeconds * static_cast<double>(edges[s]);
            if (errorDb < -bandToleranceDb && s + 2 < edges.size())
                faults.push_back({Fault::Kind::bandDropsOut, hz, start, -errorDb});

            // A fade-out in the file lowers all bands, so only the excess over the next octave
            // counts.
            double commonDb = 0;
            for (const auto other : {b - bandsPerOctave, b + bandsPerOctave})
                if (other < bands.size())
                    commonDb = std::max(commonDb, errorOf(other));
            if (errorDb - commonDb > bandToleranceDb)
                faults.push_back({Fault::Kind::bandRingsOn, hz, start, errorDb});
        }
    }
}
} // namespace tailfit
