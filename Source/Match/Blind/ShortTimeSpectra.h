#pragma once

#include "Match/MatchBands.h"

#include <Eigen/Core>

#include <span>

namespace tailfit
{
/** Returns Hann-windowed spectra as columns, scaled so that a column's powers add up to the mean
    power of its samples. The first frame starts at the first sample. */
Eigen::ArrayXXcf shortTimeSpectra(std::span<const float> samples, size_t size, size_t hop);

/** Returns the squared magnitudes of shortTimeSpectra(). */
Eigen::ArrayXXf shortTimePowers(std::span<const float> samples, size_t size, size_t hop);

/** The bins of a transform at matchRate that lie between two frequencies. There is at least one. */
struct BinRange
{
    BinRange(double lowHz, double highHz, size_t transformSize);
    Eigen::Index first, count;
};

inline constexpr float decibelsPerNeper = 4.3429448f;
} // namespace tailfit
