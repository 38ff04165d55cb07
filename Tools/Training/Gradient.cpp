#include "Training/Gradient.h"

namespace tailfit::training
{
namespace
{
using Eigen::Index;

constexpr Index numLabelledBands = numMatchBands;
constexpr std::array<float, numQuantities> quantityWeights{1, 0.5f, 0.4f};
constexpr std::array<float, numMatchBands> bandWeights{0.5f, 1, 1, 1, 1, 1, 0.5f};
constexpr float drynessWeight = 0.7f, treatmentWeight = 0.3f, firstStageWeight = 0.25f;

/** A point is followed backwards with a probability of this, times the size of its slopes over
    their mean. Most points have little weight, so this halves the time and adds little noise. */
constexpr float followedShare = 0.5f;

/** Heavy tails make the regressor choose the likeliest room, and not a compromise with a rare
    one. */
constexpr float degreesOfFreedom = 3;

/** The typical error of a single point, whose log weight is then 0. */
constexpr float pointError = 0.4f;

/** A slope, here, is the derivative of the loss by a value. */
Eigen::MatrixXf outputSlopes(const Eigen::MatrixXf& outputs, const Example& example)
{
    Eigen::MatrixXf slopes = Eigen::MatrixXf::Zero(outputs.rows(), outputs.cols());
    const auto classify = [&](Index row, float weight, bool isTrue)
    {
        const auto probability = 1 / (1 + std::exp(-outputs.row(row).mean()));
        slopes.row(row).setConstant(weight * (probability - (isTrue ? 1 : 0)));
    };
    classify(drynessOutput, drynessWeight, example.isDry);
    classify(treatmentOutput, treatmentWeight, example.isTreated);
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

void addPointLoss(Eigen::MatrixXf& slopes, const Regressor::StagePass& pass, const Example& example,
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

/** Zeroes the slopes of the values that the rectifier cut off. */
void backThroughRectifier(Eigen::MatrixXf& slopes, const Eigen::MatrixXf& values)
{
    const auto* active = values.data();
    auto* slope = slopes.data();
    for (Index i = 0, count = slopes.size(); i < count; ++i)
        slope[i] = active[i] > 0 ? slope[i] : 0;
}

/** Takes the slopes of the last layer's output back to the first layer's output. */
void backThroughLayers(std::span<const Regressor::Layer> layers, std::span<Regressor::Layer> sums,
                       std::span<const Eigen::MatrixXf> inputs, Eigen::MatrixXf& slopes)
{
    Eigen::MatrixXf before;
    for (auto l = layers.size(); l-- > 0;)
    {
        sums[l].weights.noalias() += slopes * inputs[l].transpose();
        for (const auto column : slopes.colwise())
            sums[l].biases += column;
        if (l == 0)
            break;
        before.noalias() = layers[l].weights.transpose() * slopes;
        slopes.swap(before);
        backThroughRectifier(slopes, inputs[l]);
    }
}

Eigen::MatrixXf columnsOf(const Eigen::MatrixXf& matrix, const std::vector<Index>& columns)
{
    Eigen::MatrixXf picked(matrix.rows(), std::ssize(columns));
    for (Index i = 0; i < picked.cols(); ++i)
        picked.col(i) = matrix.col(columns[i]);
    return picked;
}

Eigen::MatrixXf backThroughPools(const Eigen::MatrixXf& inputSlopes, const Features& features,
                                 const Regressor::StagePass& pass)
{
    constexpr auto size = Regressor::poolSize;
    Eigen::MatrixXf pooled = Eigen::MatrixXf::Zero(pass.pooled.rows(), pass.pooled.cols());
    for (Index band = 0; band < numLabelledBands; ++band)
        for (Index view = 0; view < Regressor::numViews; ++view)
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
} // namespace

Eigen::MatrixXf Gradient::backThroughBands(const Regressor& regressor, size_t stage,
                                           Eigen::MatrixXf slopes)
{
    const auto first = Regressor::firstBandLayer(stage);
    backThroughLayers(std::span(regressor.layers).subspan(first, Regressor::depth),
                      std::span(sums.layers).subspan(first), pass[stage].bands, slopes);
    return regressor.layers[first].weights.transpose() * slopes;
}

Eigen::MatrixXf Gradient::backThroughPoints(const Regressor& regressor, size_t stage, size_t from,
                                            size_t to, const Eigen::MatrixXf& slopes,
                                            Chance& chance)
{
    // Importance sampling: a point that is followed stands for those like it that are not.
    const Eigen::ArrayXf sizes = slopes.colwise().norm();
    const auto scale =
        followedShare * static_cast<float>((sizes > 0).count()) / (sizes.sum() + 1e-20f);
    const Eigen::ArrayXf probabilities = (scale * sizes).min(1.0f);
    std::vector<Index> followed;
    for (Index point = 0; point < slopes.cols(); ++point)
        if (chance.happens(probabilities[point]))
            followed.push_back(point);
    auto picked = columnsOf(slopes, followed);
    for (Index i = 0; i < picked.cols(); ++i)
        picked.col(i) /= probabilities[followed[i]];

    std::vector<Eigen::MatrixXf> inputs;
    for (auto l = from; l < to; ++l)
        inputs.push_back(columnsOf(pass[stage].points[l], followed));
    const auto first = Regressor::firstPointLayer(stage) + from;
    backThroughLayers(std::span(regressor.layers).subspan(first, to - from),
                      std::span(sums.layers).subspan(first), inputs, picked);
    if (first == 0)
        return {};

    picked = regressor.layers[first].weights.transpose() * picked;
    Eigen::MatrixXf inputSlopes = Eigen::MatrixXf::Zero(picked.rows(), slopes.cols());
    for (Index i = 0; i < picked.cols(); ++i)
        inputSlopes.col(followed[i]) = picked.col(i);
    return inputSlopes;
}

double Gradient::add(const Regressor& regressor, const Example& example, float pointLossWeight,
                     Chance& chance)
{
    constexpr auto depth = Regressor::depth;
    const auto& features = example.features;
    const auto& outputs = regressor.run(features, pass);

    auto bandSlopes = backThroughBands(regressor, 1, outputSlopes(outputs, example));
    auto slopes = backThroughPools(bandSlopes, features, pass[1]);
    auto hiddenSlopes = backThroughPoints(regressor, 1, 0, depth, slopes, chance);

    slopes = firstStageWeight * outputSlopes(pass[0].bands.back(), example);
    auto contextSlopes = slopes.bottomRows(Regressor::contextSize);
    contextSlopes = bandSlopes.bottomRows(Regressor::contextSize);
    for (Index band = 0; band < numLabelledBands; ++band)
        for (auto point = features.firstPoints[band]; point < features.firstPoints[band + 1];
             ++point)
            contextSlopes.col(band) += hiddenSlopes.col(point);

    slopes = backThroughPools(backThroughBands(regressor, 0, slopes), features, pass[0]);
    if (!example.isDry)
        addPointLoss(slopes, pass[0], example, pointLossWeight);
    hiddenSlopes += backThroughPoints(regressor, 0, depth - 1, depth, slopes, chance);
    backThroughRectifier(hiddenSlopes, pass[0].points[depth - 1]);
    backThroughPoints(regressor, 0, 0, depth - 1, hiddenSlopes, chance);
    return example.isDry ? 0 : (outputs.row(0) - example.labels.row(0)).cwiseAbs().mean();
}
} // namespace tailfit::training
