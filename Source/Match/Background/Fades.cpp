#include "Match/Background/Fades.h"

namespace tailfit
{
namespace
{
/** A band mostly holds background if its median rises by less than this from the quieter to the
    louder frames. */
constexpr double steadyRiseDb = 1.5;

/** A frame is faded if it lies this far under the background, and so are those next to it. */
constexpr double fadedDb = -3;
constexpr Eigen::Index fadeMarginFrames = 3;

/** In a pause, the spectrum changes over so many frames to either side by no more than this
    multiple of what chance explains, and the power lies this far under the mean. */
constexpr Eigen::Index pauseReachFrames = 3;
constexpr double mostPauseChange = 1.5, loudestPauseDb = -10;

/** Pauses belong together if their levels are this close. So many frames of them are believed. */
constexpr double pauseSpreadDb = 1.5;
constexpr ptrdiff_t fewestPauseFrames = 8;

/** A pause leaves the bands that hold only background as they are, and a fade turns those down too.
    Returns each frame's level in them, or 0 if there are none. */
Eigen::ArrayXd levelsInSteadyBandsDb(const BandCells& cells, const Cells& levelsDb)
{
    const Cells totals = cells.smoothed.colwise().sum();
    const auto medianDbAmong = [&](double lowShare, double highShare)
    {
        const auto low = quantiles(totals, lowShare, cells.isUsed)[0];
        const auto high = quantiles(totals, highShare, cells.isUsed)[0];
        auto isAmong = cells.isUsed;
        for (Eigen::Index t = 0; t < totals.cols(); ++t)
            if (totals(0, t) < low || totals(0, t) > high)
                isAmong[static_cast<size_t>(t)] = false;
        return quantiles(levelsDb, 0.5, isAmong);
    };
    const ByBand riseDb = medianDbAmong(0.5, 1) - medianDbAmong(0.2, 0.5);
    const ByBand weights =
        (riseDb.abs() < steadyRiseDb).cast<double>() * cells.freedom.min(mostBandFreedom);

    // One more band of no change keeps a few narrow ones from deciding by chance.
    const Cells overLowDb = levelsDb.colwise() - quantiles(levelsDb, 0.2, cells.isUsed);
    return (overLowDb.max(-12).min(3).colwise() * weights).colwise().sum().transpose() /
           (weights.sum() + 2);
}

/** Where the sound covers every band, the background is the level at which it rests longest.
    Returns each frame's level against that, or 0 if it never rests. */
Eigen::ArrayXd levelsOverPausesDb(const BandCells& cells, const Cells& levelsDb)
{
    const ByBand weights = cells.freedom.min(mostBandFreedom);
    const Eigen::ArrayXd meansDb =
        (levelsDb.colwise() * weights).colwise().sum().transpose() / weights.sum();
    const ByBand chanceVariances = 12.6 / cells.freedom + 0.5;
    const auto loudest = dbToPower(loudestPauseDb) * cells.powers.colwise().sum().mean();

    std::vector<double> pausesDb;
    for (auto t = pauseReachFrames; t + pauseReachFrames < levelsDb.cols(); ++t)
    {
        const ByBand changeDb =
            levelsDb.col(t + pauseReachFrames) - levelsDb.col(t - pauseReachFrames);
        if (cells.isUsed[static_cast<size_t>(t)] && cells.smoothed.col(t).sum() < loudest &&
            (changeDb.square() / chanceVariances).mean() < mostPauseChange)
            pausesDb.push_back(meansDb[t]);
    }

    std::ranges::sort(pausesDb);
    ptrdiff_t most = 0;
    double restDb = 0;
    for (auto first = pausesDb.begin(); first != pausesDb.end(); ++first)
        if (const auto count =
                std::upper_bound(first, pausesDb.end(), *first + pauseSpreadDb) - first;
            count > most)
        {
            most = count;
            restDb = *first;
        }
    return (meansDb - restDb) * (most >= fewestPauseFrames ? 1 : 0);
}
} // namespace

void leaveOutFades(BandCells& cells)
{
    const Cells levelsDb = 10 * cells.smoothed.log10();
    const Eigen::ArrayXd overBackgroundDb =
        levelsInSteadyBandsDb(cells, levelsDb).min(levelsOverPausesDb(cells, levelsDb));

    auto kept = cells.isUsed;
    for (Eigen::Index t = 0; t < overBackgroundDb.size(); ++t)
        if (overBackgroundDb[t] < fadedDb)
            std::fill(kept.begin() + std::max<Eigen::Index>(t - fadeMarginFrames, 0),
                      kept.begin() + std::min(t + fadeMarginFrames + 1, overBackgroundDb.size()),
                      false);
    if (2 * std::ranges::count(kept, true) > std::ranges::count(cells.isUsed, true))
        cells.isUsed = std::move(kept);
}
} // namespace tailfit
