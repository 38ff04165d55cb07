#include "Fit/FadeOut.h"

#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
constexpr size_t numFadeBlocks = 50, fadeWindowBlocks = 10;

/** A fade takes the level this far below the line that it followed. */
constexpr double leastFadeDb = 5;

/** A bend nearer the top than this is the room's own: the end of a plateau. */
constexpr double leastFallBeforeFadeDb = 22;

struct LevelLine
{
    double middle = 0, levelDb = 0, slopeDb = 0;

    /** Least squares over the window that ends just before the given block. */
    LevelLine(std::span<const double> levelsDb, size_t end)
        : middle(static_cast<double>(end) - (fadeWindowBlocks + 1) / 2.0)
    {
        double spread = 0;
        for (auto block = end - fadeWindowBlocks; block < end; ++block)
        {
            const auto offset = static_cast<double>(block) - middle;
            levelDb += levelsDb[block] / fadeWindowBlocks;
            slopeDb += levelsDb[block] * offset;
            spread += offset * offset;
        }
        slopeDb /= spread;
    }

    double at(size_t block) const
    {
        return levelDb + slopeDb * (static_cast<double>(block) - middle);
    }
};
} // namespace

double findFadeOutSeconds(std::span<const Subband* const> bands, double endSeconds)
{
    // The bands spread an abrupt end over the last milliseconds, which is no fade.
    std::vector<double> edges(numFadeBlocks + 1), levelsDb(numFadeBlocks);
    for (size_t i = 0; i < edges.size(); ++i)
        edges[i] =
            std::max(endSeconds - 0.015, endSeconds / 2) * static_cast<double>(i) / numFadeBlocks;
    for (const auto* band : bands)
    {
        const auto energies = band->energies(edges);
        for (size_t block = 0; block < numFadeBlocks; ++block)
            levelsDb[block] +=
                powerToDb(energies[block] + 1e-30) / static_cast<double>(bands.size());
    }

    // A flat stretch in the first part may be a slow build-up.
    auto flattestEnd = numFadeBlocks * 2 / 5;
    for (auto end = flattestEnd; end <= numFadeBlocks; ++end)
        if (LevelLine(levelsDb, end).slopeDb > LevelLine(levelsDb, flattestEnd).slopeDb)
            flattestEnd = end;

    const LevelLine line(levelsDb, flattestEnd);
    const auto shortfallDb = [&](size_t block)
    { return line.at(block) - levelsDb[block] - 0.15 * std::abs(line.at(block) - line.levelDb); };

    double deepestDb = 0;
    auto lastTrue = flattestEnd - 1;
    for (auto block = flattestEnd; block < numFadeBlocks; ++block)
    {
        deepestDb = std::max(deepestDb, shortfallDb(block));
        if (deepestDb < 3 && shortfallDb(block) < 0.7)
            lastTrue = block;
    }
    const auto fallDb =
        *std::max_element(levelsDb.begin() + 1, levelsDb.end()) - levelsDb[lastTrue];
    return deepestDb < leastFadeDb || fallDb < leastFallBeforeFadeDb ? endSeconds
                                                                     : edges[lastTrue + 1];
}
} // namespace tailfit
