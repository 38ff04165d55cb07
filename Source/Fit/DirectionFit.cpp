#include "Fit/DirectionFit.h"

#include "Dsp/Maths.h"
#include "Space/Directions.h"

#include <Eigen/Cholesky>

namespace tailfit
{
namespace
{
constexpr int termCount = numResolvedTerms;
using Terms = Eigen::Matrix<double, termCount, 1>;
using TermProducts = Eigen::Matrix<double, termCount, termCount>;

/** In nepers: the terms' weights in the middle of the span, then their change over the span. */
using FieldWeights = Eigen::Matrix<double, 2 * termCount, 1>;

/** The prior on each weight, in nepers, which keeps a field with few samples diffuse. A smaller
    deviation also blurs directions that are well measured. */
constexpr double weightPriorDeviation = 15;

/** A Newton step is at most this long plus half of the weights' norm. The iteration ends when a
    step is a small fraction of that. */
constexpr int mostNewtonSteps = 12;

/** Longer steps need fewer iterations, but can overshoot. */
constexpr double longestNewtonStep = 4, convergedStepFraction = 0.08;

/** The limit on the weights' norm, which is sharper than the grid resolves. Only a dead channel or
    a single wave reaches it. */
constexpr double largestWeights = 200;

struct TermStatistics
{
    Terms mean = Terms::Zero();
    TermProducts covariance = TermProducts::Zero();
};

/** Over the sphere, where the power from each direction is exp(weights . terms). */
TermStatistics termStatistics(const Terms& weights)
{
    const auto& grid = sphereGrid();
    TermStatistics result;
    double total = 0;
    for (size_t d = 0; d < SphereGrid::size; ++d)
    {
        const Terms terms(termsAt(grid.directions[d]).data());
        const auto power = grid.weights[d] * std::exp(weights.dot(terms));
        total += power;
        result.mean += power * terms;
        result.covariance += (power * terms).lazyProduct(terms.transpose());
    }
    result.mean /= total;
    result.covariance =
        result.covariance / total - result.mean.lazyProduct(result.mean.transpose());
    return result;
}

FieldWeights newtonStep(const FieldWeights& weights, std::span<const DirectionCell> cells,
                        double spanSeconds)
{
    using Curvature = Eigen::Matrix<double, 2 * termCount, 2 * termCount>;
    Curvature curvature = Curvature::Identity() / square(weightPriorDeviation);
    FieldWeights gradient = -weights / square(weightPriorDeviation);

    for (const auto& cell : cells)
    {
        const std::array along{1.0, cell.seconds / spanSeconds - 0.5};
        const auto [mean, covariance] =
            termStatistics(weights.head<termCount>() + along[1] * weights.tail<termCount>());
        for (int i = 0; i < 2; ++i)
        {
            gradient.segment<termCount>(i * termCount) +=
                cell.weight * along[i] * (Terms(cell.moments.data()) - mean);
            for (int j = 0; j < 2; ++j)
                curvature.block<termCount, termCount>(i * termCount, j * termCount) +=
                    cell.weight * along[i] * along[j] * covariance;
        }
    }
    return curvature.llt().solve(gradient);
}
} // namespace

DirectionalDecay fitDirections(std::span<const DirectionCell> cells, double spanSeconds)
{
    // The field is an exponential family with the moments as its statistics, so the likelihood is
    // concave, and Newton's method needs only a cap on its steps.
    FieldWeights weights = FieldWeights::Zero();
    for (int iteration = 0; iteration < mostNewtonSteps; ++iteration)
    {
        const auto step = newtonStep(weights, cells, spanSeconds);
        const auto longestStep = longestNewtonStep + weights.norm() / 2;
        weights += step / std::max(step.norm() / longestStep, 1.0);
        weights /= std::max(weights.norm() / largestWeights, 1.0);
        if (step.norm() < convergedStepFraction * longestStep)
            break;
    }

    DirectionalDecay decay{.spanSeconds = spanSeconds};
    for (int i = 0; i < termCount; ++i)
    {
        const auto change = weights[termCount + i];
        decay.levelDb[i] = dbPerPowerNeper * (weights[i] - change / 2);
        decay.decayDbPerSecond[i] = -dbPerPowerNeper * change / spanSeconds;
    }
    return decay;
}
} // namespace tailfit
