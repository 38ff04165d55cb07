#include "Match/Blind/HalfOctaveEnvelopes.h"

#include "Dsp/Statistics.h"
#include "Match/Blind/HalfOctaveFilters.h"
#include "Match/Blind/ShortTimeSpectra.h"

#include <utility>

namespace tailfit
{
namespace
{
// The network's weights depend on every number in this file, so a change needs
// scripts/train-matcher.

using Eigen::Index;
using Lanes = HalfOctaveEnvelopes::Lanes;

/** Envelopes are measured in blocks of a millisecond, and summed into frames. */
constexpr Index blocksPerFrame = 4;
constexpr Index samplesPerBlock = HalfOctaveEnvelopes::samplesPerFrame / blocksPerFrame;

/** Limits of the dynamic range: below a band's peak, and below the segment's mean power. */
constexpr float minOverBandPeak = 1e-6f, minOverSegment = 1e-8f;

/** Returns the mean power of each block. */
Eigen::Array<float, 16, Eigen::Dynamic> halfOctaveBlocks(std::span<const float> samples)
{
    HalfOctaveFilters filters;
    for (size_t lane = 0; lane < HalfOctaveEnvelopes::numHalfOctaves; ++lane)
    {
        const auto band = HalfOctaveEnvelopes::halfOctave(static_cast<Index>(lane));
        const auto filter = butterworthFilters({&band, 1}, matchRate);
        filters.gain[lane] = static_cast<float>(filter.gain[0]);
        for (size_t s = 0; s < numFilterSections; ++s)
        {
            filters.a1[s][lane] = static_cast<float>(filter.sections[s].a1[0]);
            filters.a2[s][lane] = static_cast<float>(filter.sections[s].a2[0]);
        }
    }

    Eigen::Array<float, HalfOctaveFilters::numLanes, Eigen::Dynamic> blocks(
        HalfOctaveFilters::numLanes, std::ssize(samples) / samplesPerBlock);
    filters.measure(samples, samplesPerBlock, blocks.data());
    for (Index block = 0; block < blocks.cols(); ++block)
        blocks(HalfOctaveEnvelopes::broadband, block) =
            Eigen::Array<float, samplesPerBlock, 1>::Map(samples.data() + block * samplesPerBlock)
                .square()
                .mean();
    return blocks;
}
} // namespace

FilterBand HalfOctaveEnvelopes::halfOctave(Index lane)
{
    const auto band = static_cast<size_t>(lane / 2);
    const FilterBand whole{matchEdgesHz[band], matchEdgesHz[band + 1]};
    if (band + 1 == numMatchBands)
        return whole;
    const auto middleHz = std::sqrt(whole.lowHz * whole.highHz);
    return lane % 2 == 0 ? FilterBand{whole.lowHz, middleHz} : FilterBand{middleHz, whole.highHz};
}

HalfOctaveEnvelopes::HalfOctaveEnvelopes(std::span<const float> samples)
    : numFrames(std::ssize(samples) / samplesPerFrame), blocks(halfOctaveBlocks(samples))
{
    sums.setZero(16, framesBefore + numFrames + framesAfter + 1);
    for (Index t = 0; t < numFrames; ++t)
    {
        const Lanes frame = blocks.middleCols<blocksPerFrame>(t * blocksPerFrame).rowwise().mean();
        sums.col(framesBefore + t + 1) = sums.col(framesBefore + t) + frame.cast<double>();
    }
    findFloorsAndPeak();

    const Eigen::Array<double, 16, 1> mean = sums.col(framesBefore + numFrames) / numFrames;
    for (auto t = framesBefore; t > 0; --t)
        sums.col(t - 1) = sums.col(t) - floor.cast<double>();
    for (auto t = framesBefore + numFrames + 1; t < sums.cols(); ++t)
        sums.col(t) = sums.col(t - 1) + mean;
    findStops();
}

float HalfOctaveEnvelopes::peakinessDb(Index lane, Index from, Index to) const
{
    const auto first = std::clamp<Index>(from, 0, numFrames - 1);
    const auto count = std::clamp<Index>(to - first, 1, numFrames - first) * blocksPerFrame;
    const auto powers = blocks.row(lane).segment(first * blocksPerFrame, count) + lowestPower[lane];
    const auto mean = powers.mean();
    return decibelsPerNeper * std::log(powers.square().mean() / (mean * mean));
}

void HalfOctaveEnvelopes::findFloorsAndPeak()
{
    constexpr Index length = 24, step = 8, widestHoleSteps = 25;
    Eigen::Array<float, Eigen::Dynamic, 16> means((numFrames - length) / step + 1, 16);
    for (Index i = 0; i < means.rows(); ++i)
        means.row(i) = exactPower(i * step, i * step + length);

    Index quietest = 0;
    means.col(broadband).minCoeff(&quietest);
    const auto radius = std::min(widestHoleSteps, means.rows() / 4);
    for (Index lane = 0; lane < means.cols(); ++lane)
    {
        std::vector<float> values(means.col(lane).begin(), means.col(lane).end());
        floor[lane] = quantile(values, 0.02);
        peak[lane] = quantile(values, 0.98);
        values.erase(values.begin() + std::max<Index>(quietest - radius, 0),
                     values.begin() + std::min(quietest + radius, means.rows()));
        secondFloor[lane] = quantile(values, 0.01);
    }
    lowestPower = minOverBandPeak * peak + minOverSegment;
    for (auto* level : {&floor, &secondFloor, &peak})
        *level += lowestPower;
}

void HalfOctaveEnvelopes::findStops()
{
    const auto level = [&](Index from, Index to) { return power(from, to)[broadband]; };
    stopsDb.resize(numFrames);
    for (Index t = 0; t < numFrames; ++t)
    {
        stopsDb[t] = std::min(level(t - 5, t - 2), level(t - 2, t)) / level(t + 3, t + 8);
        loudest = std::max(loudest, level(t, t + 2));
    }
    stopsDb = decibelsPerNeper * stopsDb.max(1.0f).log();
}
} // namespace tailfit
