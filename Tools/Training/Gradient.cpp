#include "Training/Gradient.h"

namespace tailfit::training
{
namespace
{
using Eigen::Index;

constexpr Index numLabelledBands = numMatchBands;
constexpr std::array<float, numQuantities> quantityWeights{1, 0.5f, 0.4f};
constexpr std::array<float, numMatchBands> bandWeights{0.5f, 1, 1, 1, 1, 1, 0.5f};
constexpr float drynessWeight = 0.7f;

/** Heavy tails make the regressor choose the likeliest room, and not a compromise with a rare one.
 */
constexpr float degreesOfFreedom = 3;

/** The typical error of a single point, whose log weight is then 0. */
constexpr float pointError = 0.4f;

/** A slope, here, is the derivative of the loss by a value. */
Eigen::MatrixXf outputSlopes(const Eigen::MatrixXf& outputs, const Example& example)
{
    Eigen::MatrixXf slopes = Eigen::MatrixXf::Zero(outputs.rows(), outputs.cols());
    const auto dryness = 1 / (1 + std::exp(-outputs.row(drynessOutput).mean()));
    slopes.row(drynessOutput).setConstant(drynessWeight * (dryness - (example.isDry ? 1 : 0)));
    for (Index band = 0; band < numLabelledBands && !example.isDry; ++band)
        for (Index quantity = 0; quantity < numQuantities; ++quantity)
        {
            const auto error = outputs(quantity, band) - example.labels(quantity, band);
            const auto scale =
                std::exp(std::clamp(outputs(firstErrorOutput + quantity, band), -4.0f, 2.0f));

            // The root of the scale keeps the hard examples from being given up.
            const auto weight = quantityWeights[quantity] * bandWeights[band] * std::sqrt(scale);
            const auto pull =
                (degreesOfFreedom + 1) / (degreesOfFreedom * square(scale) + square(error));
            slopes(quantity, band) = weight * pull * error;
            slopes(firstErrorOutput + quantity, band) = 0.5f * weight * (1 - pull * square(error));
        }
    return slopes;
}

void addPointLoss(Eigen::MatrixXf& slopes, const Regressor::Pass& pass, const Example& example,
                  float weight)
{
    const auto& firstPoints = example.features.firstPoints;
    for (Index band = 0; band < numLabelledBands; ++band)
        for (auto point = firstPoints[band]; point < firstPoints[band + 1]; ++point)
        {
            const auto precision = std::sqrt(pass.attention(0, point)) / pointError;
            const auto error = pass.points.back()(1, point) - example.labels(0, band);
            slopes(0, point) += weight * (std::min(std::abs(error) * precision, 9.0f) - 1) / 2;
            slopes(1, point) += weight * std::copysign(std::min(precision, 20.0f), error);
        }
}

/** Takes the slopes of the last layer's output back to the first layer's output. */
void backThroughLayers(std::span<const Regressor::Layer> layers, std::span<Regressor::Layer> sums,
                       const std::vector<Eigen::MatrixXf>& values, Eigen::MatrixXf& slopes)
{
    Eigen::MatrixXf before;
    for (auto l = layers.size(); l-- > 0;)
    {
        sums[l].weights.noalias() += slopes * values[l].transpose();
        for (const auto column : slopes.colwise())
            sums[l].biases += column;
        if (l == 0)
            break;
        before.noalias() = layers[l].weights.transpose() * slopes;
        slopes.swap(before);
        const auto* active = values[l].data();
        auto* slope = slopes.data();
        for (Index i = 0, count = slopes.size(); i < count; ++i)
            slope[i] = active[i] > 0 ? slope[i] : 0;
    }
}
} // namespace

Eigen::MatrixXf Gradient::backThroughPools(const Eigen::MatrixXf& inputSlopes,
                                           const Features& features) const
{
    constexpr auto size = Regressor::poolSize;
    Eigen::MatrixXf pooled = Eigen::MatrixXf::Zero(pass.pooled.rows(), pass.pooled.cols());
    for (Index band = 0; band < numLabelledBands; ++band)
        for (Index view = 0; view < inputSlopes.rows() / Regressor::viewSize; ++view)
            pooled.col(Regressor::viewedColumn(band, view)) +=
                inputSlopes.col(band).segment<Regressor::pooledSize>(view * Regressor::viewSize);

    // These become the slopes of the sums that each mean is the ratio of.
    for (Index column = 0; column < pooled.cols(); ++column)
        for (Index row = 0; row < pooled.rows(); row += size)
        {
            auto pool = pooled.col(column).segment<size>(row);
            const auto means = pass.pooled.col(column).segment<size - 1>(row + 1);
            pool[0] = pool[0] / 2 - pool.tail<size - 1>().dot(means);
            pool /= pass.pooled(row, column);
        }

    const auto& outputs = pass.points.back();
    Eigen::MatrixXf slopes(outputs.rows(), outputs.cols());
    for (Index band = 0; band < numLabelledBands; ++band)
    {
        const Eigen::Vector<float, Regressor::pooledSize> both =
            pooled.col(band) + pooled.col(numLabelledBands);
        for (auto point = features.firstPoints[band]; point < features.firstPoints[band + 1];
             ++point)
            for (Index row = 0; row < slopes.rows(); row += size)
            {
                const auto weight = pass.attention(row / size, point);
                const auto values = both.segment<size - 1>(row + 1);
                slopes.col(point).segment<size - 1>(row + 1) = weight * values;
                slopes(row, point) =
                    weight *
                    (both[row] + values.dot(outputs.col(point).segment<size - 1>(row + 1)));
            }
    }
    return slopes;
}

double Gradient::add(const Regressor& regressor, const Example& example, float pointLossWeight)
{
    constexpr auto split = Regressor::numPointLayers;
    const std::span layers(regressor.layers);
    const auto& outputs = regressor.run(example.features, pass);
    auto slopes = outputSlopes(outputs, example);
    backThroughLayers(layers.subspan(split), std::span(sums.layers).subspan(split), pass.bands,
                      slopes);

    slopes = backThroughPools(layers[split].weights.transpose() * slopes, example.features);
    if (!example.isDry)
        addPointLoss(slopes, pass, example, pointLossWeight);
    backThroughLayers(layers.first(split), sums.layers, pass.points, slopes);
    return example.isDry ? 0 : (outputs.row(0) - example.labels.row(0)).cwiseAbs().mean();
}
} // namespace tailfit::training
