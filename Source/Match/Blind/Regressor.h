#pragma once

#include "Match/Blind/Features.h"

#include <vector>

namespace tailfit
{
/** What the regressor estimates in each band: the natural logarithm of T30 in seconds, and C50 and
    the direct-to-reverberant ratio in units of regressorUnitDb. */
inline constexpr Eigen::Index numQuantities = 3;
inline constexpr double regressorUnitDb = 10;

/** A band's outputs are the estimates, then the logarithms of the scales of their errors, and then
    two log odds: that the sound has no room at all, and that an expander, a gate or noise reduction
    has treated it. */
inline constexpr Eigen::Index firstErrorOutput = numQuantities;
inline constexpr Eigen::Index drynessOutput = 2 * numQuantities,
                              treatmentOutput = drynessOutput + 1;
inline constexpr Eigen::Index numOutputs = treatmentOutput + 1;

/** A neural network over a set of decay points, in two stages. In each, the point layers give each
    point several weights and values. Attention pooling takes weighted means of the values in each
    band, and over all bands. The band layers, which all bands share, turn those into the outputs.

    The first stage also gives each band a context, and the second weighs the points again in its
    light. So a point that contradicts the rest, as at an edit, can be passed over. */
struct Regressor
{
    struct Layer
    {
        Eigen::MatrixXf weights;
        Eigen::VectorXf biases;
    };

    /** Each pool has poolSize rows of the last point layer: a log weight, and then the values. */
    static constexpr Eigen::Index numPools = 4, poolSize = 12, pooledSize = numPools * poolSize;

    /** A band's input has four views: the band, its two neighbours, and all bands. */
    static constexpr Eigen::Index numViews = 4, viewSize = pooledSize + numBandFeatures;

    /** The second stage's input is the first one's last hidden layer plus the context. */
    static constexpr Eigen::Index contextSize = 72;

    /** A stage has this many point layers, and then as many band layers. */
    static constexpr size_t numStages = 2, depth = 3;

    /** The values that a stage goes through. The trainer needs them all. */
    struct StagePass
    {
        /** The input of each layer and then the output of the last, with a column for each point
            or band. */
        std::array<Eigen::MatrixXf, depth + 1> points, bands;

        Eigen::ArrayXXf attention;

        /** A column for each band and one for all bands. A pool's first row is its total weight. */
        Eigen::MatrixXf pooled;
    };
    using Pass = std::array<StagePass, numStages>;

    /** Makes the layers with all weights 0. */
    Regressor();

    /** Returns the network with the weights that scripts/train-matcher made. */
    static const Regressor& trained();

    /** Returns the outputs, with a column for each band. */
    const Eigen::MatrixXf& run(const Features& features, Pass& pass) const;

    /** Returns the column of StagePass::pooled that is a band's view, from 0 to 3. */
    static Eigen::Index viewedColumn(Eigen::Index band, Eigen::Index view);

    /** A layer is stored as a power of two, and then its weights and biases as multiples of it. */
    std::vector<int16_t> store() const;
    void restore(std::span<const int16_t> stored);

    static constexpr size_t firstPointLayer(size_t stage) { return 2 * depth * stage; }
    static constexpr size_t firstBandLayer(size_t stage) { return firstPointLayer(stage) + depth; }
    std::vector<Layer> layers;
};
} // namespace tailfit
