#include "Analysis/NoiseFloor.h"

#include "Analysis/FadeOut.h"
#include "Dsp/LineFit.h"
#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
/** Levels are averaged over cells in which the decay falls by this much. Smaller cells fluctuate
    more, and larger ones leave few points for the slope. */
constexpr double smoothingCellDecayDb = 2.5;

/** The noise is measured from where the decay is this far below it. With a smaller margin the decay
    inflates the noise, and with a larger one less noise is left to measure. */
constexpr double noiseSegmentMarginDb = 10;

/** A truncated tail holds at least this fraction of the energy. */
constexpr double minTruncatedTailFraction = 0.002;

/** A truncated tail falls by at least this much in each quarter of the file. With a lower limit,
    drifting noise passes for a tail. */
constexpr double minQuarterDecayDb = 0.7;

/** A tail that falls by more in a quarter of the file is left to the iteration. */
constexpr double maxQuarterDecayDb = 10;

/** The last quarter's decay is at least this fraction of the previous one's. */
constexpr double minQuarterDecayRatio = 0.6;

constexpr double minDecayRangeDb = 10;

/** Anything further below the peak is rounding error, dither or the end of a fade-out. */
constexpr double maxDecayRangeDb = 100;

/** The late slope is fitted between these levels above the noise. A higher top takes in the early
    slope of a bent decay, and a lower bottom lets the noise flatten the slope. */
constexpr double slopeTopDb = 30, slopeBottomDb = 8;

/** A segment whose second third is this far below its first is a slow decay rather than noise. A
    fade-out across the whole of the noise causes a drop of up to 5 dB. */
constexpr double nonStationaryDropDb = 6;

/** The level of one band fluctuates widely, so its trend is read over a long, fixed window (of 64
    cells), and only a deep fade at the very end is accepted. */
constexpr FadeOutCriteria singleBandFade{.windowBlocks = 24,
                                         .firstWindowEnd = 48,
                                         .lastWindowEnd = 48,
                                         .allowRisingTrend = false,
                                         .onTrendDb = 1,
                                         .minDepthDb = 10,
                                         .measureDepthAtEnd = true};

/** A straight decay in decibels against blocks. */
struct LateDecay
{
    double startDb = 0, fallDb = 0;

    double energyAt(double block) const { return dbToPower(startDb - fallDb * block); }
    double blockAt(double levelDb) const { return (startDb - levelDb) / fallDb; }

    double meanEnergy(double from, double to) const
    {
        return (energyAt(from) - energyAt(to)) / ((to - from) * fallDb * std::numbers::ln10 / 10);
    }
};

class NoiseFloorSearch
{
public:
    NoiseFloorSearch(const BlockEnergies& blocks, double bandwidthHz)
        : remaining(blocks.energies.size() + 1), end(blocks.energies.size())
    {
        // Summing backwards keeps differences of the sums accurate in the quiet tail.
        for (auto n = end; n-- > 0;)
            remaining[n] = remaining[n + 1] + blocks.energies[n];

        const auto blocksPerSecond = 1 / blocks.stepSeconds;
        minCell = std::max<size_t>(1, toSamples(1 / bandwidthHz, blocksPerSecond));
        const auto smoothing = std::min(toSamples(0.01, blocksPerSecond), end / 16);
        findPeakAndEnd(std::max(minCell, smoothing));
        excludeFadeOut();
    }

    std::optional<NoiseFloor> run() const
    {
        if (!(peakEnergy > 0) || end < peakBlock + 4 * minCell)
            return {};
        if (const auto cutShort = floorOfTruncatedDecay())
            return cutShort;

        const auto latest = end - std::max(minCell, (end - peakBlock) / 10);
        auto noiseStart = std::min(latest, firstBlockWithLess(0.5 * remaining[peakBlock]));
        auto cell = peakCell;
        std::optional<LateDecay> decay;

        // Each iteration moves the noise segment later, until the decay is negligible in it.
        while (true)
        {
            const auto noiseDb = powerToDb(mean(noiseStart, end));
            auto next = noiseStart + noiseStart / 2 + 1;
            if (const auto line = fitLateDecay(noiseDb, cell, noiseStart))
            {
                decay = line;
                cell = std::max(minCell, clampedBlock(smoothingCellDecayDb / line->fallDb,
                                                      (end - peakBlock) / 8));
                const auto noiseOnlyStart =
                    clampedBlock(line->blockAt(noiseDb - noiseSegmentMarginDb), latest);
                if (noiseOnlyStart <= noiseStart && isStationary(noiseStart))
                    break;
                next = std::max(noiseOnlyStart, noiseStart + noiseStart / 10 + 1);
            }
            if (noiseStart == latest)
                break;
            noiseStart = std::min(next, latest);
        }
        return decay ? floorFromDecay(*decay, noiseStart) : std::nullopt;
    }

private:
    static size_t clampedBlock(double block, size_t limit)
    {
        return static_cast<size_t>(std::clamp(block, 0.0, static_cast<double>(limit)));
    }

    double mean(size_t from, size_t to) const
    {
        return (remaining[from] - remaining[to]) / static_cast<double>(to - from);
    }

    size_t firstBlockWithLess(double energy) const
    {
        const auto found = std::partition_point(remaining.begin(), remaining.end(),
                                                [=](double left) { return left >= energy; });
        return static_cast<size_t>(found - remaining.begin());
    }

    void findPeakAndEnd(size_t cell)
    {
        peakCell = cell;
        for (size_t n = 0; n + cell <= end; n += (cell + 1) / 2)
            if (const auto energy = mean(n, n + cell); energy > peakEnergy)
            {
                peakEnergy = energy;
                peakBlock = n;
            }

        const auto minEnergy = peakEnergy * dbToPower(-maxDecayRangeDb);
        while (end > peakBlock + 5 * cell && mean(end - cell, end) < minEnergy)
            end -= cell;
    }

    /** Excludes a fade-out, which would otherwise overstate the dynamic range of the file. */
    void excludeFadeOut()
    {
        constexpr size_t numCells = 64;
        const auto cell = (end - peakBlock) / numCells;
        if (cell < minCell / 2 + 1)
            return;

        const auto start = end - numCells * cell;
        std::vector<double> levelsDb(numCells);
        for (size_t i = 0; i < numCells; ++i)
            levelsDb[i] = powerToDb(mean(start + i * cell, start + (i + 1) * cell));
        if (const auto fade = findFadeOut(levelsDb, singleBandFade))
            end = start + *fade * cell;
    }

    bool isStationary(size_t from) const
    {
        const auto third = (end - from) / 3;
        return third < minCell ||
               mean(from, from + third) <
                   dbToPower(nonStationaryDropDb) * mean(from + third, from + 2 * third);
    }

    /** Handles a file that is truncated before it reaches noise. After a strong direct sound, a
        tail that decays only a little could be mistaken for noise. Unlike noise, it decays steadily
        and holds a significant fraction of the energy. */
    std::optional<NoiseFloor> floorOfTruncatedDecay() const
    {
        const auto quarter = (end - peakBlock) / 4;
        const auto levelDb = [&](size_t fromEnd)
        { return powerToDb(mean(end - fromEnd * quarter, end - (fromEnd - 1) * quarter)); };
        const auto firstFall = levelDb(3) - levelDb(2), secondFall = levelDb(2) - levelDb(1);
        const auto tailFraction =
            (remaining[end - 3 * quarter] - remaining[end]) / remaining.front();
        if (tailFraction < minTruncatedTailFraction || firstFall < minQuarterDecayDb ||
            firstFall > maxQuarterDecayDb ||
            secondFall < std::max(minQuarterDecayDb, minQuarterDecayRatio * firstFall))
            return {};

        LateDecay decay{0, (firstFall + secondFall) / static_cast<double>(2 * quarter)};
        decay.startDb = levelDb(1) - powerToDb(decay.meanEnergy(static_cast<double>(end - quarter),
                                                                static_cast<double>(end)));
        return floorFromDecay(decay, end - quarter);
    }

    /** Fits a line to the smoothed levels between slopeTopDb and slopeBottomDb above the noise. */
    std::optional<LateDecay> fitLateDecay(double noiseDb, size_t cell, size_t limit) const
    {
        const auto rangeDb = powerToDb(peakEnergy) - noiseDb;
        if (rangeDb < minDecayRangeDb)
            return {};

        const auto top = dbToPower(noiseDb + slopeTopDb);
        const auto bottom = dbToPower(noiseDb + std::min(slopeBottomDb, rangeDb / 3));
        const auto levelAt = [&](size_t n, size_t cells)
        { return mean(n, std::min(end, n + cells * cell)); };

        // The limits are tested on several cells at once, so that a dip between echoes is ignored.
        auto from = peakBlock, to = peakBlock;
        for (; to < limit && to + cell <= end && levelAt(to, 4) > bottom; to += cell)
            if (levelAt(to, 2) > top)
                from = to;
        to = std::min(end, std::max(to + cell, from + 3 * cell));

        LineFit line;
        for (auto n = from; n + cell <= to; n += cell)
            line.add(static_cast<double>(2 * n + cell) / 2,
                     powerToDb(std::max(levelAt(n, 1), bottom / 100)));
        if (!(line.slope() < -1e-9))
            return {};
        return LateDecay{line.at(0), -line.slope()};
    }

    std::optional<NoiseFloor> floorFromDecay(const LateDecay& decay, size_t noiseStart) const
    {
        const auto floorEnergy = mean(noiseStart, end);
        const auto decayEnergy =
            decay.meanEnergy(static_cast<double>(noiseStart), static_cast<double>(end));

        // If the decay explains most of the final level, the file ended before reaching noise.
        NoiseFloor result;
        result.noiseEnergy = decayEnergy < floorEnergy / 2 ? floorEnergy - decayEnergy : 0;
        result.endBlock = std::max(peakBlock + 1,
                                   clampedBlock(decay.blockAt(powerToDb(result.noiseEnergy)), end));
        result.endEnergy =
            std::min(floorEnergy, decay.energyAt(static_cast<double>(result.endBlock)));
        result.decayDbPerBlock = decay.fallDb;
        result.rangeDb = std::min(maxDecayRangeDb,
                                  powerToDb(peakEnergy) -
                                      powerToDb(std::max(result.noiseEnergy, result.endEnergy)));
        if (result.rangeDb < minDecayRangeDb)
            return {};
        return result;
    }

    std::vector<double> remaining;
    size_t end, minCell = 1, peakCell = 1, peakBlock = 0;
    double peakEnergy = 0;
};
} // namespace

double NoiseFloor::tailEnergy() const
{
    return endEnergy / (decayDbPerBlock * std::numbers::ln10 / 10);
}

std::optional<NoiseFloor> findNoiseFloor(const BlockEnergies& blocks, double bandwidthHz)
{
    return NoiseFloorSearch(blocks, bandwidthHz).run();
}
} // namespace tailfit
