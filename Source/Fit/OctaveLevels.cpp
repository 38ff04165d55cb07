#include "Fit/OctaveLevels.h"

#include "Analysis/BandFilters.h"
#include "Dsp/Maths.h"

#include <numeric>

namespace tailfit
{
namespace
{
/** Lower octaves hold too few independent values to add anything. */
constexpr double lowestLevelHz = 240, highestLevelHz = 17000;

/** More channels cost time, and their levels are seldom independent. */
constexpr size_t mostLevelChannels = 2;

/** Cells start after the direct sound. None is wider than these shares of the file, of the elapsed
    time and of the time that is left. */
constexpr double firstLevelSeconds = 0.015, shortestLevelsSeconds = 0.08;
constexpr double cellShareOfFile = 0.025, cellShareOfElapsed = 0.3, cellShareOfRest = 0.25;

/** Cells stop this share of the file before its end. */
constexpr double unreadShare = 0.002;

/** A filter smears a fade's end over about this many reciprocal bandwidths. */
constexpr double smearedCycles = 5;

/** Variances of a cell's log power about a smooth decay: late, and among the first reflections. */
constexpr double lateLevelMisfit = 0.01, earlyLevelMisfit = 0.3, earlyLevelSeconds = 0.04;

std::vector<size_t> levelEdgeBlocks(size_t numBlocks)
{
    const auto total = static_cast<double>(numBlocks);
    std::vector edges{toSamples(firstLevelSeconds, 1 / analysisStepSeconds)};
    while (true)
    {
        const auto elapsed = static_cast<double>(edges.back()), rest = total - elapsed;
        if (rest < std::max(unreadShare * total, 4.0))
            return edges;
        const auto width = std::min(
            {cellShareOfFile * total, cellShareOfElapsed * elapsed, cellShareOfRest * rest});
        edges.push_back(edges.back() + static_cast<size_t>(std::ceil(width)));
    }
}

OctaveLevels::Octave poolOctave(std::span<const double> energies, FilterBand band,
                                std::span<const size_t> edges)
{
    const auto delay = toSamples(band.delaySeconds(), 1 / analysisStepSeconds);
    const auto smear = toSamples(smearedCycles / band.widthHz(), 1 / analysisStepSeconds);
    OctaveLevels::Octave octave;
    for (size_t cell = 0; cell + 1 < edges.size(); ++cell)
    {
        const auto count = edges[cell + 1] - edges[cell];
        if (edges[cell + 1] + std::max(delay, smear) > energies.size())
            break;

        const auto blocks = energies.subspan(edges[cell] + delay, count);
        const auto power =
            std::accumulate(blocks.begin(), blocks.end(), 1e-60) / static_cast<double>(count);
        const auto chance = 1 / (static_cast<double>(count) * analysisStepSeconds * band.widthHz());
        const auto seconds = static_cast<double>(edges[cell]) * analysisStepSeconds;

        // The log of a mean of few values is too low by half its variance.
        octave.levels.push_back(std::log(power) + std::min(chance, 1.0) / 2);
        octave.precisions.push_back(
            1 /
            (chance + lateLevelMisfit + earlyLevelMisfit * std::exp(-seconds / earlyLevelSeconds)));
    }
    return octave;
}
} // namespace

std::vector<double> OctaveLevels::Octave::fallingLevels() const
{
    auto falling = levels;
    for (auto cell = falling.size(); cell-- > 1;)
        falling[cell - 1] = std::max(falling[cell - 1], falling[cell]);
    return falling;
}

OctaveLevels octaveLevelsOf(const Signal& signal, size_t onset)
{
    if (signal.numSamples() < onset + toSamples(shortestLevelsSeconds, signal.sampleRate))
        return {};

    const auto bands = octaveBands(signal.sampleRate, lowestLevelHz, highestLevelHz);
    std::vector<std::vector<double>> energies(bands.size());
    for (size_t c = 0; c < std::min(signal.numChannels(), mostLevelChannels); ++c)
    {
        const auto blocks = bandEnergies(signal.channels[c], signal.sampleRate, onset, bands);
        for (size_t b = 0; b < bands.size(); ++b)
        {
            energies[b].resize(blocks[b].energies.size());
            std::ranges::transform(energies[b], blocks[b].energies, energies[b].begin(),
                                   std::plus());
        }
    }
    if (bands.empty())
        return {};

    OctaveLevels levels;
    const auto edges = levelEdgeBlocks(energies.front().size());
    for (const auto edge : edges)
        levels.edges.push_back(static_cast<double>(edge) * analysisStepSeconds);
    for (size_t b = 0; b < bands.size(); ++b)
        levels.octaves.push_back(poolOctave(energies[b], bands[b], edges));
    return levels;
}
} // namespace tailfit
