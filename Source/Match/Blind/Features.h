#pragma once

#include "Match/MatchBands.h"

#include <Eigen/Core>

#include <cstdint>
#include <span>

namespace tailfit
{
inline constexpr Eigen::Index numPointFeatures = 176;
inline constexpr Eigen::Index numBandFeatures = 29, numWholeFeatures = 25;

/** Point features are mostly levels, and are stored in steps of this size. */
inline constexpr float pointFeatureStepDb = 0.5f;

/** The levels of one band over a segment, relative to the segment's mean power. */
struct BandLevels
{
    float floorDb = 0, medianDb = 0, peakDb = 0;
};

/** What the regressor sees of a segment of one channel. The trainer computes the same. */
struct Features
{
    /** One column for each decay point, which is a time at which a half octave starts to fall.
        It holds the levels before and after that time. */
    Eigen::Matrix<int8_t, Eigen::Dynamic, Eigen::Dynamic> points;

    /** The points of a band are the columns from its entry to the next. */
    std::array<Eigen::Index, numMatchBands + 1> firstPoints{};

    /** One column for each band: its levels and their dynamics, and the cepstrum of its long-term
        spectrum. */
    Eigen::MatrixXf bands;

    /** The dynamics of all bands together. */
    Eigen::VectorXf whole;

    std::array<BandLevels, numMatchBands> levels;
};

/** Takes a second or more at matchRate, at any level but not all zero. */
Features extractFeatures(std::span<const float> samples);
} // namespace tailfit
