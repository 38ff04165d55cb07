#include "Analysis/FadeOut.h"

#include "Dsp/LineFit.h"
#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
/** More blocks place the start of a fade more finely, but their levels fluctuate more. */
constexpr size_t numFadeBlocks = 50;

/** Criteria for the mean level of many bands, which is smooth enough to show a shallow fade. A flat
    stretch early in the file may be a slow build-up, so it is not used as the trend. A bend near
    the peak level is the end of a plateau in the room's own decay. A smaller depth finds gentler
    fades, but takes a room's own bend for one. */
constexpr FadeOutCriteria multibandFade{.windowBlocks = 10,
                                        .firstWindowEnd = numFadeBlocks * 2 / 5,
                                        .lastWindowEnd = numFadeBlocks,
                                        .slopeTolerance = 0.15,
                                        .onTrendDb = 0.7,
                                        .noReturnDb = 3,
                                        .minDepthDb = 5,
                                        .minDecayBeforeDb = 22};

/** A fade in the middle of a file is less likely than one at its end, so it must be deeper. */
constexpr double minInnerFadeDepthDb = 12;

/** The band filters smear an abrupt end over this time, which must not be taken for a fade. */
constexpr double endSmearSeconds = 0.015;

/** The straight line through the levels in a window of blocks. */
struct LevelTrend
{
    LevelTrend(std::span<const double> levelsDb, size_t windowEnd, size_t windowBlocks)
        : end(windowEnd)
    {
        for (auto block = end - windowBlocks; block < end; ++block)
            line.add(static_cast<double>(block), levelsDb[block]);
        meanDb = line.at(static_cast<double>(end) - static_cast<double>(windowBlocks + 1) / 2);
    }

    /** Returns the lowest level that the trend can explain in a block after the window. */
    double lowerBoundDb(size_t block, const FadeOutCriteria& criteria) const
    {
        auto db = line.at(static_cast<double>(block));
        if (!criteria.allowRisingTrend)
            db = std::min(db, line.at(static_cast<double>(end)));
        return db - criteria.slopeTolerance * std::abs(db - meanDb);
    }

    size_t end;
    LineFit line;
    double meanDb = 0;
};

/** The mean level of the bands in equal blocks of time from the onset. */
std::vector<double> blockLevelsDb(std::span<const Subband* const> bands, size_t numBlocks,
                                  double blockSeconds)
{
    std::vector<double> edges(numBlocks + 1), levelsDb(numBlocks);
    for (size_t i = 0; i < edges.size(); ++i)
        edges[i] = blockSeconds * static_cast<double>(i);
    for (const auto* band : bands)
    {
        const auto energies = band->energies(edges);
        for (size_t block = 0; block < numBlocks; ++block)
            levelsDb[block] +=
                powerToDb(energies[block] + 1e-30) / static_cast<double>(bands.size());
    }
    return levelsDb;
}

/** Returns the time after which the level stays close to the level at the end of the file. */
double floorStartSeconds(std::span<const Subband* const> bands, double endSeconds)
{
    constexpr size_t numBlocks = 200, numIgnoredEndBlocks = 5;
    constexpr double floorMarginDb = 5;
    const auto blockSeconds = endSeconds / numBlocks;
    const auto levelsDb = blockLevelsDb(bands, numBlocks, blockSeconds);
    const auto floorDb =
        LevelTrend(levelsDb, numBlocks - numIgnoredEndBlocks, multibandFade.windowBlocks).meanDb;
    const auto last = std::find_if(levelsDb.rbegin(), levelsDb.rend(),
                                   [&](double db) { return db > floorDb + floorMarginDb; });
    return blockSeconds * static_cast<double>(levelsDb.rend() - last + 1);
}

std::optional<double> fadeStartBefore(std::span<const Subband* const> bands, double endSeconds,
                                      double minDepthDb)
{
    auto criteria = multibandFade;
    criteria.minDepthDb = minDepthDb;
    const auto blockSeconds = endSeconds / numFadeBlocks;
    if (const auto block = findFadeOut(blockLevelsDb(bands, numFadeBlocks, blockSeconds), criteria))
        return blockSeconds * static_cast<double>(*block);
    return std::nullopt;
}
} // namespace

std::optional<size_t> findFadeOut(std::span<const double> levelsDb, const FadeOutCriteria& criteria)
{
    LevelTrend trend(levelsDb, criteria.firstWindowEnd, criteria.windowBlocks);
    for (auto end = criteria.firstWindowEnd + 1; end <= criteria.lastWindowEnd; ++end)
        if (const LevelTrend other(levelsDb, end, criteria.windowBlocks);
            other.line.slope() > trend.line.slope())
            trend = other;

    double depthDb = 0, greatestDepthDb = 0;
    auto start = trend.end;
    for (auto block = trend.end; block < levelsDb.size(); ++block)
    {
        depthDb = trend.lowerBoundDb(block, criteria) - levelsDb[block];
        greatestDepthDb = std::max(greatestDepthDb, depthDb);
        if (depthDb < criteria.onTrendDb && greatestDepthDb < criteria.noReturnDb)
            start = block + 1;
    }

    // The first block holds the direct sound, so it does not count towards the peak.
    const auto decayDb = std::ranges::max(levelsDb.subspan(1)) - levelsDb[start - 1];
    if ((criteria.measureDepthAtEnd ? depthDb : greatestDepthDb) < criteria.minDepthDb ||
        decayDb < criteria.minDecayBeforeDb)
        return std::nullopt;
    return start;
}

double findFadeOutSeconds(std::span<const Subband* const> bands, double endSeconds)
{
    const auto end = std::max(endSeconds - endSmearSeconds, endSeconds / 2);

    // A faded response may be followed by dithered silence, so the search first ends just after the
    // start of the final floor, if that lies well inside the file.
    constexpr double floorOverlap = 1.06, minInnerSeconds = 0.1, maxInnerFraction = 0.9;
    if (const auto inner = floorOverlap * floorStartSeconds(bands, end);
        inner > minInnerSeconds && inner < maxInnerFraction * end)
        if (const auto start = fadeStartBefore(bands, inner, minInnerFadeDepthDb))
            return *start;
    return fadeStartBefore(bands, end, multibandFade.minDepthDb).value_or(endSeconds);
}
} // namespace tailfit
