#include "Match/Background/BandCells.h"

#include "Dsp/BandPowers.h"
#include "Dsp/Statistics.h"

namespace tailfit
{
BandCells::BandCells(const BandFrames& recording)
    : hopSeconds(recording.hopSeconds),
      powers(static_cast<Eigen::Index>(recording.numBands) - 1, std::ssize(recording.frames)),
      products(powers.rows(), powers.cols()), widthsHz(powers.rows())
{
    for (Eigen::Index t = 0; t < powers.cols(); ++t)
    {
        const auto& frame = recording.frames[static_cast<size_t>(t)];
        powers.col(t) = byBand(frame.powers) + 1e-30;
        products.col(t) = byBand(frame.products);
        isUsed.push_back(frame.isSound);
    }
    for (Eigen::Index b = 0; b < powers.rows(); ++b)
        widthsHz[b] = bandWidthHz(static_cast<size_t>(b) + 1);
    freedom = (2 * hopSeconds * widthsHz).max(0.8);
    smoothed = smoothedRows(powers, 1.5);
}

Cells smoothedRows(const Cells& cells, double width)
{
    const auto reach = static_cast<Eigen::Index>(std::ceil(2.5 * width));
    Cells smoothed = Cells::Zero(cells.rows(), cells.cols());
    double sum = 0;
    for (auto away = -reach; away <= reach; ++away)
    {
        const auto weight = std::exp(-square(static_cast<double>(away) / width) / 2);
        sum += weight;
        for (Eigen::Index t = 0; t < cells.cols(); ++t)
            smoothed.col(t) +=
                weight * cells.col(std::clamp<Eigen::Index>(t + away, 0, cells.cols() - 1));
    }
    return smoothed / sum;
}

ByBand quantiles(const Cells& cells, double share, const std::vector<bool>& isCounted)
{
    ByBand result(cells.rows());
    for (Eigen::Index b = 0; b < cells.rows(); ++b)
    {
        std::vector<double> used;
        for (Eigen::Index t = 0; t < cells.cols(); ++t)
            if (isCounted[static_cast<size_t>(t)])
                used.push_back(cells(b, t));
        result[b] = quantile(used, share);
    }
    return result;
}
} // namespace tailfit
