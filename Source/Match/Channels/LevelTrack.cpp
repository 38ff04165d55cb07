#include "Match/Channels/LevelTrack.h"

#include "Dsp/Maths.h"
#include "Dsp/Statistics.h"

#include <limits>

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

/** Peaks are held, and fall by this much a frame. That is slower than most rooms decay, so that a
    tail is not taken for another talker. Peaks further below the highest than the range are
    ignored. */
constexpr double peakFallDb = 1, peakRangeDb = 20;

/** A talker is not favoured if the microphone's lead over the others is this far below its best,
    which it must reach in this many peaks. A lower limit cuts into one talker's lines, and a higher
    one keeps the bleed of an actor who stands near. */
constexpr double favouredRangeDb = 8;
constexpr size_t numBestPeaks = 5;

std::vector<double> heldPeaksDb(std::vector<double> levelsDb)
{
    for (size_t t = 1; t < levelsDb.size(); ++t)
        levelsDb[t] = std::max(levelsDb[t], levelsDb[t - 1] - peakFallDb);
    return levelsDb;
}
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
            // In this form a state waits only for one product and one sum.
            lows = (1 - slow) * lows + slow * (sample + offset);
            once = (1 - fast) * once + fast * (sample - lows + 2 * offset);
            twice = (1 - fast) * twice + fast * once;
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
    double sumA = 0, sumB = 0, squaresA = 0, squaresB = 0, products = 0, crossPower = 0;
    for (size_t t = 0; t < a.levelsDb.size(); ++t)
    {
        const auto x = a.levelsDb[t], y = b.levelsDb[t];
        sumA += x;
        sumB += y;
        squaresA += x * x;
        squaresB += y * y;
        products += x * y;
        crossPower += dbToPower((x + y) / 2);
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
    explainedShare = square(crossPower / count) / (a.meanPower() * b.meanPower());
    tailDifferenceDb = median(tailDifferences.empty() ? differences : tailDifferences);
    spreadDb = quantile(differences, 0.9) - quantile(differences, 0.1);
}

std::vector<bool> favouredFrames(const std::vector<LevelTrack>& microphones, size_t which)
{
    const auto numFrames = microphones[which].levelsDb.size();
    std::vector<bool> isFavoured(numFrames, true), isPeak(numFrames);
    if (microphones.size() < 2 || numFrames == 0)
        return isFavoured;

    const auto ownDb = heldPeaksDb(microphones[which].levelsDb);
    std::vector leadsDb(numFrames, std::numeric_limits<double>::max());
    for (size_t m = 0; m < microphones.size(); ++m)
    {
        const auto& track = microphones[m];
        const auto heldDb = heldPeaksDb(track.levelsDb);
        const auto lowestDb = std::ranges::max(heldDb) - peakRangeDb;
        for (size_t t = 0; t < std::min(numFrames, heldDb.size()); ++t)
        {
            if (track.sounds[t] && track.levelsDb[t] >= std::max(heldDb[t], lowestDb))
                isPeak[t] = true;
            if (m != which)
                leadsDb[t] = std::min(leadsDb[t], ownDb[t] - heldDb[t]);
        }
    }

    std::vector<double> peakLeadsDb;
    for (size_t t = 0; t < numFrames; ++t)
        if (isPeak[t])
            peakLeadsDb.push_back(leadsDb[t]);
    if (peakLeadsDb.size() < numBestPeaks)
        return isFavoured;

    // A line starts in the frame before its first peak.
    const auto leastDb =
        nthSmallest(peakLeadsDb, peakLeadsDb.size() - numBestPeaks) - favouredRangeDb;
    auto isInFavouredLine = true;
    for (size_t t = 0; t < numFrames; ++t)
    {
        if (t + 1 < numFrames && isPeak[t + 1])
            isInFavouredLine = leadsDb[t + 1] > leastDb;
        isFavoured[t] = isInFavouredLine;
    }
    return isFavoured;
}
} // namespace tailfit
