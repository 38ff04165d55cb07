#include "Match/Blind/Dynamics.h"

#include "Dsp/Statistics.h"
#include "Match/Blind/DecayPoints.h"
#include "Match/Blind/ShortTimeSpectra.h"

namespace tailfit
{
namespace
{
// Each feature is scaled to about 1. The network's weights depend on every number in this file, so
// a change needs scripts/train-matcher.

using Eigen::Index;
using Lanes = HalfOctaveEnvelopes::Lanes;

/** Moments are sorted by their unfiltered level into classes, which end at these quantiles. */
constexpr std::array levelClassEnds{0.08, 0.2, 0.4, 0.7, 1.0};
constexpr Index numLevelClasses = levelClassEnds.size();

/** Fluctuations are limited to this, so that onsets do not outweigh all else. */
constexpr float maxFluctuationDb = 4;

/** These half octaves, from 700 Hz up, are wide enough to show a quick change of gain. */
constexpr Index firstWideLane = 6,
                numWideLanes = HalfOctaveEnvelopes::numHalfOctaves - firstWideLane;

constexpr float minDynamicsPower = 1e-12f;

/** Means over the moments of each class of level. */
struct LevelClasses
{
    using Table = Eigen::Array<float, 16, numLevelClasses>;
    using Row = Eigen::Array<float, 1, numLevelClasses>;

    /** A fluctuation is a moment's level against the mean of the moments before and after. */
    Table levelsDb = Table::Zero(), fluctuationsDb = Table::Zero();

    /** The correlation between the bands' fluctuations. Those of a tail or a noise are independent,
        until one gain moves them all. */
    Row comodulation = Row::Zero();
};

LevelClasses classifyByLevel(const HalfOctaveEnvelopes& envelopes, Index momentFrames)
{
    Eigen::Array<float, 16, Eigen::Dynamic> levelsDb(16, envelopes.numFrames / momentFrames);
    for (Index t = 0; t < levelsDb.cols(); ++t)
        levelsDb.col(t) = envelopes.exactPower(t * momentFrames, (t + 1) * momentFrames);
    levelsDb = decibelsPerNeper * (levelsDb + minDynamicsPower).log();

    std::vector<float> around(static_cast<size_t>(levelsDb.cols() - 2));
    for (Index t = 0; t < std::ssize(around); ++t)
        around[t] = levelsDb.row(HalfOctaveEnvelopes::broadband).segment<3>(t).sum();
    std::array<float, numLevelClasses> ends{};
    std::ranges::transform(levelClassEnds, ends.begin(),
                           [&](double fraction) { return quantile(around, fraction); });

    LevelClasses classes;
    LevelClasses::Row counts = LevelClasses::Row::Constant(1e-3f), squares = counts;
    for (Index t = 0; t < std::ssize(around); ++t)
    {
        const auto c = std::ranges::lower_bound(ends, around[t]) - ends.begin();
        if (c == numLevelClasses)
            continue;
        const Lanes change = (levelsDb.col(t + 1) - (levelsDb.col(t) + levelsDb.col(t + 2)) / 2)
                                 .min(maxFluctuationDb)
                                 .max(-maxFluctuationDb);
        const auto wide = change.segment<numWideLanes>(firstWideLane);
        counts[c] += 1;
        squares[c] += wide.square().sum();
        classes.comodulation[c] += wide.sum() * wide.sum() - wide.square().sum();
        classes.levelsDb.col(c) += levelsDb.col(t + 1);
        classes.fluctuationsDb.col(c) += change.abs();
    }
    classes.comodulation /= (numWideLanes - 1) * squares;
    classes.levelsDb.rowwise() /= counts;
    classes.fluctuationsDb.rowwise() /= counts;
    return classes;
}

/** Returns each bin's arithmetic over its geometric mean, in the frames between two quantiles of
    level. It is 2.5 dB for steady noise, and more for what noise reduction leaves of it. */
Eigen::ArrayXf binUnevennessDb(const Eigen::ArrayXXf& powers, double from, double to)
{
    const Eigen::ArrayXf totals = powers.colwise().sum();
    const auto lowest = quantile(totals, from), highest = quantile(totals, to);
    Eigen::ArrayXf sum = Eigen::ArrayXf::Zero(powers.rows()), logSum = sum, frame = sum;
    float count = 0;
    for (Index t = 0; t < totals.size(); ++t)
    {
        if (totals[t] < lowest || totals[t] > highest)
            continue;
        frame = powers.col(t) + minDynamicsPower;
        sum += frame;
        logSum += frame.log();
        count += 1;
    }
    return decibelsPerNeper * ((sum / count).log() - logSum / count);
}

/** Returns the depths of the deepest separate stops. A cut stands out from the rest, while a dry
    sound has many alike. */
Eigen::Array<float, 1, 5> deepestStopsDb(Eigen::ArrayXf stopsDb)
{
    constexpr Index radius = 20;
    Eigen::Array<float, 12, 1> deepest;
    for (auto& depth : deepest)
    {
        Index at = 0;
        depth = stopsDb.maxCoeff(&at);
        const auto first = std::max<Index>(at - radius, 0);
        stopsDb.segment(first, std::min(at + radius, stopsDb.size()) - first) = 0;
    }
    return {deepest[0], deepest[1], deepest[3], deepest[6], deepest[11]};
}
} // namespace

void describeDynamics(const HalfOctaveEnvelopes& envelopes, const Eigen::ArrayXXf& powers,
                      Features& features)
{
    constexpr auto broadband = HalfOctaveEnvelopes::broadband;
    const auto quick = classifyByLevel(envelopes, 2), slow = classifyByLevel(envelopes, 6);
    const auto loudestDb = decibelsPerNeper * std::log(envelopes.loudest);
    Eigen::Array<float, 1, numWholeFeatures> whole;
    whole << (10 * quick.comodulation).asinh() - 1, (10 * slow.comodulation).asinh() - 1,
        (slow.levelsDb.row(broadband) - loudestDb).max(-90.0f) / 15 + 2,
        2 * quick.fluctuationsDb.row(broadband) - 3, deepestStopsDb(envelopes.stopsDb) / 8 - 1.5f;
    features.whole = whole.transpose();

    const auto quietDb = binUnevennessDb(powers, 0.02, 0.1);
    const auto softDb = binUnevennessDb(powers, 0.1, 0.25);
    const Lanes floorStepDb = decibelsPerNeper * (envelopes.secondFloor / envelopes.floor).log();
    for (size_t band = 0; band < numMatchBands; ++band)
    {
        const auto lane = 2 * static_cast<Index>(band);
        const auto count = std::min<Index>(2, HalfOctaveEnvelopes::numHalfOctaves - lane);
        const BinRange bins(matchEdgesHz[band], matchEdgesHz[band + 1], partialFrameSize);
        const auto unevenness = [&](const Eigen::ArrayXf& db)
        { return 2 * std::log(db.segment(bins.first, bins.count).mean() / 3 + 0.2f); };
        const LevelClasses::Row shareDb =
            slow.levelsDb.middleRows(lane, count).colwise().mean() - slow.levelsDb.row(broadband);

        Eigen::Array<float, 1, numDynamicsFeatures> values;
        values << shareDb.max(-50.0f) / 10 + 1.8f,
            3 * quick.fluctuationsDb.middleRows(lane, count).colwise().mean() - 6,
            unevenness(quietDb), unevenness(softDb), floorStepDb[lane] / 10 - 0.5f;
        features.bands.col(static_cast<Index>(band)).tail<numDynamicsFeatures>() =
            values.transpose();
    }
}
} // namespace tailfit
