#include "Match/Blind/DecayPoints.h"

#include "Match/Blind/ShortTimeSpectra.h"

namespace tailfit
{
namespace
{
// The network's weights depend on every number in this file, so a change needs
// scripts/train-matcher.

using Eigen::Index;

using Lanes = HalfOctaveEnvelopes::Lanes;

constexpr auto numHalfOctaves = HalfOctaveEnvelopes::numHalfOctaves;

/** The edges of the windows around a point, in frames: from 0.5 s before to 2.6 s after. */
constexpr std::array<Index, 26> windowEdges{-128, -56, -24, -12, -6,  -2,  0,   2,  4,
                                            7,    10,  14,  19,  25,  32,  41,  52, 66,
                                            84,   108, 140, 184, 244, 330, 450, 640};
constexpr Index numWindows = windowEdges.size() - 1, numLowestWindows = 14;

static_assert(windowEdges.front() == -HalfOctaveEnvelopes::framesBefore &&
              windowEdges.back() == HalfOctaveEnvelopes::framesAfter);

/** The same for the deepest stop, which tells the windows that a cut has spoilt. */
constexpr std::array<Index, 10> stopEdges{-100, -6, 7, 19, 32, 52, 84, 140, 244, 450};

/** The same for the partials, in hops of their spectra. */
constexpr std::array<Index, 14> partialEdges{-16, -6, -2, 0, 2, 4, 7, 11, 16, 23, 32, 45, 70, 120};

/** Levels are relative to the mean of this many frames before the point. */
constexpr Index referenceFrames = 8;

/** A point is where the ratio of that level to the level between two later frames is largest
    within a radius. The ratio, and the level over the floor, must reach these values. */
constexpr Index fallStartFrames = 2, fallEndFrames = 22, pointRadiusFrames = 10;
constexpr float minFallRatio = 1.15f, minLevelOverFloor = 3.5f;

/** Limits the dynamic range of a bin below its neighbours, where a lossy codec leaves holes. */
constexpr float minOverNeighbours = 3e-3f;

/** The levels of the single bins of a half octave. A partial that has stopped decays in them,
    even while the next note fills the band. */
class PartialLevels
{
public:
    PartialLevels(const Eigen::ArrayXXf& powers, const FilterBand& band, float lowestPower)
    {
        constexpr double marginHz = 20;
        const BinRange bins(band.lowHz - marginHz, band.highHz + marginHz, partialFrameSize);
        const auto least = lowestPower / bins.count;
        const auto numFrames = powers.cols();
        levelSums.setZero(bins.count, numFrames + 1);
        curvatureSums.setZero(bins.count, numFrames + 1);

        Eigen::ArrayXXf levels = powers.middleRows(bins.first, bins.count);
        for (Index t = 0; t < numFrames; ++t)
            levels.col(t) += minOverNeighbours * levels.col(t).mean() + least;
        levels = decibelsPerNeper * (levels * bins.count).log();

        for (Index t = 0; t < numFrames; ++t)
        {
            levelSums.col(t + 1) = levelSums.col(t) + levels.col(t);
            curvatureSums.col(t + 1) =
                curvatureSums.col(t) + (levels.col(std::max<Index>(t - 1, 0)) - 2 * levels.col(t) +
                                        levels.col(std::min(t + 1, numFrames - 1)))
                                           .abs();
        }
    }

    /** Directs the measurements below at a point, and weights the bins by how much they fall. */
    void follow(Index pointFrame)
    {
        constexpr float minWeight = 0.05f;
        origin = (pointFrame * HalfOctaveEnvelopes::samplesPerFrame - Index{partialHop} / 2) /
                 Index{partialHop};
        weights = (meanOf(levelSums, -3, 0) / decibelsPerNeper).exp();
        weights = (weights - (meanOf(levelSums, 2, 12) / decibelsPerNeper).exp())
                      .max(minWeight * weights);
        weights /= weights.sum();
    }

    float levelDb(Index from, Index to) const
    {
        return (weights * meanOf(levelSums, from, to)).sum();
    }

    /** An instrument's own decay is smooth, while a room's fluctuates. */
    float roughnessDb(Index from, Index to) const
    {
        return (weights * meanOf(curvatureSums, from, to)).sum();
    }

    float unweightedLevelDb(Index from, Index to) const
    {
        return meanOf(levelSums, from, to).mean();
    }

private:
    auto meanOf(const Eigen::ArrayXXf& sums, Index from, Index to) const
        -> decltype((sums.col(0) - sums.col(0)) / 1.0f)
    {
        auto first = std::max<Index>(origin + from, 0), end = std::max<Index>(origin + to, 1);
        if (first >= sums.cols() - 1)
            first = 0;
        end = std::min(end, sums.cols() - 1);
        return (sums.col(end) - sums.col(first)) / static_cast<float>(end - first);
    }

    Eigen::ArrayXXf levelSums, curvatureSums;
    Eigen::ArrayXf weights;
    Index origin = 0;
};

std::array<std::vector<Index>, numHalfOctaves> findPointFrames(const HalfOctaveEnvelopes& envelopes)
{
    Eigen::Array<float, Eigen::Dynamic, 16> falls(envelopes.numFrames, 16);
    for (Index t = 0; t < envelopes.numFrames; ++t)
    {
        const auto level = envelopes.power(t - referenceFrames, t);
        const Lanes fall = level / envelopes.power(t + fallStartFrames, t + fallEndFrames);
        falls.row(t) = (level > minLevelOverFloor * envelopes.floor).select(fall, 0.0f);
    }

    std::array<std::vector<Index>, numHalfOctaves> frames;
    for (Index lane = 0; lane < numHalfOctaves; ++lane)
        for (auto t = pointRadiusFrames; t + fallEndFrames < envelopes.numFrames; ++t)
            if (const auto fall = falls(t, lane);
                fall > minFallRatio && fall > falls(t - 1, lane) &&
                fall >= falls.col(lane)
                            .segment<2 * pointRadiusFrames + 1>(t - pointRadiusFrames)
                            .maxCoeff())
                frames[lane].push_back(t);
    return frames;
}

/** Returns weights that average the half octaves from first to last, as far as they exist. */
Lanes laneWeights(Index first, Index last)
{
    first = std::clamp<Index>(first, 0, numHalfOctaves - 1);
    const auto count = std::clamp<Index>(last, first, numHalfOctaves - 1) - first + 1;
    Lanes weights = Lanes::Zero();
    weights.segment(first, count) = 1.0f / static_cast<float>(count);
    return weights;
}

Eigen::Array<float, numPointFeatures, 1> describePoint(const HalfOctaveEnvelopes& envelopes,
                                                       PartialLevels& partials, Index lane, Index t)
{
    const auto inDb = [](const Lanes& power) -> Lanes { return decibelsPerNeper * power.log(); };
    const auto referenceDb = inDb(envelopes.power(t - referenceFrames, t));
    const Lanes overFloorDb = referenceDb - inDb(envelopes.floor);
    Eigen::Array<float, 16, numWindows> levelsDb;
    for (Index w = 0; w < numWindows; ++w)
        levelsDb.col(w) =
            inDb(envelopes.power(t + windowEdges[w], t + windowEdges[w + 1])) - referenceDb;

    Eigen::Array<float, numPointFeatures, 1> values;
    Index count = 0;
    const auto add = [&](float value) { values[count++] = value; };

    // The band itself, those below it, those above it, and all that stand clear of the floor.
    const Lanes clear = overFloorDb.max(1.0f).square() * laneWeights(0, numHalfOctaves);
    const std::array<Lanes, 4> views{laneWeights(lane, lane), laneWeights(lane - 2, lane - 1),
                                     laneWeights(lane + 1, lane + 2), clear / clear.sum()};
    for (const auto& view : views)
    {
        for (Index w = 0; w < numWindows; ++w)
            add((view * levelsDb.col(w)).sum());
        add((view * overFloorDb).sum() - 10);
    }
    add((views[1] * referenceDb).sum() - referenceDb[lane]);
    add((views[2] * referenceDb).sum() - referenceDb[lane]);
    add(referenceDb[lane] - inDb(envelopes.peak)[lane]);
    add(4 * static_cast<float>(lane) - 24);

    // An expander bends every decay at the same unfiltered level.
    constexpr auto broadband = HalfOctaveEnvelopes::broadband;
    for (Index w = 2; w < numWindows - 4; ++w)
        add(levelsDb(broadband, w));
    add(referenceDb[broadband] - decibelsPerNeper * std::log(envelopes.loudest) + 10);
    add(referenceDb[lane] - referenceDb[broadband] + 10);

    const Lanes overSecondFloorDb = referenceDb - inDb(envelopes.secondFloor);
    add(overSecondFloorDb[lane] - 10);
    add((views[3] * overSecondFloorDb).sum() - 10);
    for (size_t w = 0; w + 1 < stopEdges.size(); ++w)
    {
        const auto first = std::clamp<Index>(t + stopEdges[w], 0, envelopes.numFrames - 1);
        const auto end = std::clamp(t + stopEdges[w + 1], first + 1, envelopes.numFrames);
        add(envelopes.stopsDb.segment(first, end - first).maxCoeff());
    }

    // The lowest level so far ignores whatever sound comes next.
    const Lanes around = (views[0] + laneWeights(lane - 1, lane + 1)) / 2;
    auto lowestDb = 0.0f;
    for (Index w = numWindows - numLowestWindows - 3; w < numWindows; ++w)
    {
        lowestDb = std::min(lowestDb, (around * levelsDb.col(w)).sum());
        if (w >= numWindows - numLowestWindows)
            add(lowestDb);
    }

    // Values with a small range are scaled up, to be stored with enough precision.
    for (const auto& [from, to] : {std::pair{-20, -8}, {-8, 0}, {2, 22}})
        add(4 * envelopes.peakinessDb(lane, t + from, t + to));

    partials.follow(t);
    for (size_t w = 0; w + 1 < partialEdges.size(); ++w)
        add(partials.levelDb(partialEdges[w], partialEdges[w + 1]) - referenceDb[lane]);
    for (const auto& [from, to] : {std::pair{-10, -2}, {1, 5}, {5, 12}, {12, 30}})
        add(3 * partials.roughnessDb(from, to));
    for (const auto& [from, to] : {std::pair{-3, 0}, {2, 7}})
        add(partials.unweightedLevelDb(from, to) - referenceDb[lane]);
    return values;
}
} // namespace

void findDecayPoints(const HalfOctaveEnvelopes& envelopes, const Eigen::ArrayXXf& powers,
                     Features& features)
{
    const auto frames = findPointFrames(envelopes);
    Index count = 0;
    for (const auto& laneFrames : frames)
        count += std::ssize(laneFrames);

    features.points.resize(numPointFeatures, count);
    count = 0;
    for (Index lane = 0; lane < numHalfOctaves; ++lane)
    {
        PartialLevels partials(powers, HalfOctaveEnvelopes::halfOctave(lane),
                               envelopes.lowestPower[lane]);
        for (const auto t : frames[lane])
        {
            const auto steps = (describePoint(envelopes, partials, lane, t) / pointFeatureStepDb)
                                   .max(-127.0f)
                                   .min(127.0f)
                                   .rint()
                                   .eval();
            features.points.col(count++) = steps.cast<int8_t>();
        }
        features.firstPoints[static_cast<size_t>(lane / 2 + 1)] = count;
    }
}
} // namespace tailfit
