#pragma once

#include "Match/Background/BandFrames.h"

#include <Eigen/Core>

namespace tailfit
{
/** Rows are bands from the first above 0 Hz, and columns are frames. */
using Cells = Eigen::ArrayXXd;
using ByBand = Eigen::ArrayXd;

/** In a mean over bands, none counts for more than so many independent values. The widest would
    otherwise decide alone. */
inline constexpr double mostBandFreedom = 8;

/** A sound's frames as tables. At least one frame must have sound. */
struct BandCells
{
    explicit BandCells(const BandFrames& recording);

    template <typename Value>
    ByBand byBand(const std::array<Value, numLocationBands>& values) const
    {
        return Eigen::Map<const Eigen::Array<Value, Eigen::Dynamic, 1>>(&values[1], powers.rows())
            .template cast<double>();
    }

    double hopSeconds;

    /** The last are the powers over about an eighth of a second. */
    Cells powers, products, smoothed;

    /** Each band's width, and the number of independent values that it has in a frame. */
    ByBand widthsHz, freedom;

    /** By frame. */
    std::vector<bool> isUsed;
};

/** Smooths along the rows, by a Gaussian whose width is in columns. */
Cells smoothedRows(const Cells& cells, double width);

/** Returns each row's quantile over the columns that are counted, of which there must be one. */
ByBand quantiles(const Cells& cells, double share, const std::vector<bool>& isCounted);
} // namespace tailfit
