#include "Match/Channels/LevelTrack.h"

#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"

namespace tailfit
{
namespace
{
/** Levels are measured between these, away from rumble and hiss. */
constexpr double levelLowCutHz = 300, levelHighCutHz = 3000;

/** A frame sounds if it is this far above the quietest twentieth, and differs by this much from
    both of its neighbours. Lower limits let noise pass, and higher ones lose very long reverbs. */
constexpr double soundingOverFloorDb = 6, soundingChangeDb = 0.5;

/** Digital silence counts as this far below the loudest frame, so that the faint hiss of a gate or
    a codec does not stand above it. */
constexpr double deepestLevelDb = -70;

/** A sound dies away while its level falls by this much from frame to frame. */
constexpr double tailFallDb = 1;
} // namespace

LevelTrack::LevelTrack(std::span<const float> samples, double sampleRate)
{
    const auto coefficient = [&](double hz) { return 1 - std::exp(-twoPi * hz / sampleRate); };
    const auto slow = coefficient(levelLowCutHz), fast = coefficient(levelHighCutHz);
    const auto startOf = [&](size_t frame)
    { return toSamples(static_cast<double>(frame) * frameSeconds, sampleRate); };

    // The offset keeps the filters' states from becoming denormal.
    constexpr double offset = 1e-20;
    double lows = samples.empty() ? 0 : samples.front(), once = 0, twice = 0;
    for (size_t t = 0; startOf(t + 1) <= samples.size(); ++t)
    {
        double energy = 0;
        const auto frame = samples.subspan(startOf(t), startOf(t + 1) - startOf(t));
        for (const auto sample : frame)
        {
            lows += slow * (sample - lows + offset);
            once += fast * (sample - lows - once + 2 * offset);
            twice += fast * (once - twice);
            energy += twice * twice;
        }
        levelsDb.push_back(powerToDb(energy / static_cast<double>(frame.size())));
    }
    sounds.resize(levelsDb.size());
    if (levelsDb.empty())
        return;

    const auto deepestDb = std::ranges::max(levelsDb) + deepestLevelDb;
    for (auto& db : levelsDb)
        db = std::max(db, deepestDb);
    const auto floorDb = quantile(levelsDb, 0.05);
    for (size_t t = 1; t + 1 < levelsDb.size(); ++t)
        sounds[t] = levelsDb[t] > floorDb + soundingOverFloorDb &&
                    std::abs(levelsDb[t] - levelsDb[t - 1]) > soundingChangeDb &&
                    std::abs(levelsDb[t] - levelsDb[t + 1]) > soundingChangeDb;
}

void LevelTrack::append(const LevelTrack& later)
{
    levelsDb.insert(levelsDb.end(), later.levelsDb.begin(), later.levelsDb.end());
    sounds.insert(sounds.end(), later.sounds.begin(), later.sounds.end());
}

double LevelTrack::soundingSeconds() const
{
    return frameSeconds * static_cast<double>(std::count(sounds.begin(), sounds.end(), true));
}

double LevelTrack::meanPower() const
{
    double sum = 0;
    for (const auto db : levelsDb)
        sum += dbToPower(db);
    return sum / std::max(static_cast<double>(levelsDb.size()), 1.0);
}

LevelRelation::LevelRelation(const LevelTrack& a, const LevelTrack& b)
{
    std::vector<double> differences, tailDifferences;
    double sumA = 0, sumB = 0, squaresA = 0, squaresB = 0, products = 0;
    for (size_t t = 0; t < a.levelsDb.size(); ++t)
    {
        const auto x = a.levelsDb[t], y = b.levelsDb[t];
        sumA += x;
        sumB += y;
        squaresA += x * x;
        squaresB += y * y;
        products += x * y;
        if (t == 0 || !(a.sounds[t] || b.sounds[t]))
            continue;
        differences.push_back(x - y);
        if (a.levelsDb[t - 1] + b.levelsDb[t - 1] - x - y > 2 * tailFallDb)
            tailDifferences.push_back(x - y);
    }
    if (differences.empty())
        return;

    const auto count = static_cast<double>(a.levelsDb.size());
    const auto variances = (squaresA - sumA * sumA / count) * (squaresB - sumB * sumB / count);
    correlation = variances > 0 ? (products - sumA * sumB / count) / std::sqrt(variances) : 0;
    tailDifferenceDb = median(tailDifferences.empty() ? differences : tailDifferences);
    spreadDb = quantile(differences, 0.9) - quantile(differences, 0.1);
}
} // namespace tailfit
