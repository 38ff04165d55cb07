#include "Match/Blind/Regressor.h"

#include <stdexcept>

namespace tailfit
{
namespace
{
constexpr Eigen::Index numRegressorBands = numMatchBands;

/** A band's input is its views, the whole segment's features and the band's number. The second
    stage adds the context. */
constexpr auto bandInputSize =
    Regressor::numViews * Regressor::viewSize + numWholeFeatures + numRegressorBands;

/** The point layers and the band layers of each stage. The point layers take nearly all of the
    time, so wider ones leave fewer examples for the same training. */
constexpr std::array<std::array<Eigen::Index, Regressor::depth + 1>, 2 * Regressor::numStages>
    layerSizes{{{numPointFeatures, 96, Regressor::contextSize, Regressor::pooledSize},
                {bandInputSize, 96, 72, numOutputs + Regressor::contextSize},
                {Regressor::contextSize, 96, 72, Regressor::pooledSize},
                {bandInputSize + Regressor::contextSize, 96, 96, numOutputs}}};

/** The limit of a point's log weight, which keeps the sums finite. */
constexpr float maxLogWeight = 30;

/** Stored weights have this many bits besides their sign. */
constexpr int storedWeightBits = 13;

/** All layers but the last are rectified. */
void runLayers(std::span<const Regressor::Layer> layers, std::span<Eigen::MatrixXf> values)
{
    for (size_t l = 0; l < layers.size(); ++l)
    {
        auto& output = values[l + 1];
        output.noalias() = layers[l].weights * values[l];
        if (l + 1 < layers.size())
            output = (output.colwise() + layers[l].biases).cwiseMax(0.0f);
        else
            output.colwise() += layers[l].biases;
    }
}

/** Each mean includes a value of 0 with a weight of 1, so a band without points has one too. */
void poolPoints(const Features& features, Regressor::StagePass& pass)
{
    constexpr auto size = Regressor::poolSize;
    const auto& outputs = pass.points.back();
    pass.attention.resize(Regressor::numPools, outputs.cols());
    for (Eigen::Index pool = 0; pool < Regressor::numPools; ++pool)
        pass.attention.row(pool) = outputs.row(pool * size);
    pass.attention = pass.attention.min(maxLogWeight).max(-maxLogWeight).exp();

    pass.pooled.setZero(Regressor::pooledSize, numRegressorBands + 1);
    for (Eigen::Index band = 0; band < numRegressorBands; ++band)
        for (auto point = features.firstPoints[band]; point < features.firstPoints[band + 1];
             ++point)
            for (Eigen::Index pool = 0; pool < Regressor::numPools; ++pool)
            {
                const auto weight = pass.attention(pool, point);
                pass.pooled(pool * size, band) += weight;
                pass.pooled.col(band).segment<size - 1>(pool * size + 1) +=
                    weight * outputs.col(point).segment<size - 1>(pool * size + 1);
            }
    pass.pooled.col(numRegressorBands) = pass.pooled.leftCols(numRegressorBands).rowwise().sum();

    for (auto column : pass.pooled.colwise())
        for (Eigen::Index row = 0; row < Regressor::pooledSize; row += size)
        {
            column[row] += 1;
            column.segment<size - 1>(row + 1) /= column[row];
        }
}

void gatherBandInputs(const Features& features, const Eigen::MatrixXf& context,
                      Regressor::StagePass& pass)
{
    constexpr auto viewSize = Regressor::viewSize;
    Eigen::Matrix<float, viewSize, numRegressorBands + 1> views;
    views.topRows<Regressor::pooledSize>() = pass.pooled;
    for (Eigen::Index row = 0; row < Regressor::pooledSize; row += Regressor::poolSize)
        views.row(row) = views.row(row).array().log() / 2 - 2;
    views.bottomRows<numBandFeatures>() << features.bands,
        features.bands.middleCols<4>(2).rowwise().mean();

    auto& input = pass.bands.front();
    input.resize(bandInputSize + context.rows(), numRegressorBands);
    for (Eigen::Index band = 0; band < numRegressorBands; ++band)
        for (Eigen::Index view = 0; view < Regressor::numViews; ++view)
            input.col(band).segment<viewSize>(view * viewSize) =
                views.col(Regressor::viewedColumn(band, view));
    input.middleRows(Regressor::numViews * viewSize, numWholeFeatures).colwise() = features.whole;
    input.middleRows(bandInputSize - numRegressorBands, numRegressorBands).setIdentity();
    input.bottomRows(context.rows()) = context;
}
} // namespace

Regressor::Regressor()
{
    for (const auto& sizes : layerSizes)
        for (size_t l = 0; l + 1 < sizes.size(); ++l)
            layers.push_back({Eigen::MatrixXf::Zero(sizes[l + 1], sizes[l]),
                              Eigen::VectorXf::Zero(sizes[l + 1])});
}

Eigen::Index Regressor::viewedColumn(Eigen::Index band, Eigen::Index view)
{
    return view == numViews - 1
               ? numRegressorBands
               : std::clamp<Eigen::Index>(band + view - 1, 0, numRegressorBands - 1);
}

const Eigen::MatrixXf& Regressor::run(const Features& features, Pass& pass) const
{
    Eigen::MatrixXf context(0, numRegressorBands);
    const auto runStage = [&](size_t stage)
    {
        runLayers(std::span(layers).subspan(firstPointLayer(stage), depth), pass[stage].points);
        poolPoints(features, pass[stage]);
        gatherBandInputs(features, context, pass[stage]);
        runLayers(std::span(layers).subspan(firstBandLayer(stage), depth), pass[stage].bands);
    };

    auto& [first, second] = pass;
    first.points.front().resize(features.points.rows(), features.points.cols());
    std::copy_n(features.points.data(), features.points.size(), first.points.front().data());
    runStage(0);

    context = first.bands.back().bottomRows(contextSize);
    second.points.front() = first.points[depth - 1];
    for (Eigen::Index band = 0; band < numRegressorBands; ++band)
        for (auto point = features.firstPoints[band]; point < features.firstPoints[band + 1];
             ++point)
            second.points.front().col(point) += context.col(band);
    runStage(1);
    return second.bands.back();
}

std::vector<int16_t> Regressor::store() const
{
    std::vector<int16_t> stored;
    const auto add = [&](std::span<const float> values)
    {
        auto largest = 0.0f;
        for (const auto value : values)
            largest = std::max(largest, std::abs(value));
        auto exponent = 0;
        std::frexp(largest, &exponent);
        exponent -= storedWeightBits;
        stored.push_back(static_cast<int16_t>(exponent));
        for (const auto value : values)
            stored.push_back(static_cast<int16_t>(std::lround(std::ldexp(value, -exponent))));
    };
    for (const auto& [weights, biases] : layers)
    {
        add({weights.data(), static_cast<size_t>(weights.size())});
        add({biases.data(), static_cast<size_t>(biases.size())});
    }
    return stored;
}

void Regressor::restore(std::span<const int16_t> stored)
{
    const auto take = [&](float* values, Eigen::Index count)
    {
        if (std::ssize(stored) <= count)
            throw std::logic_error("the stored weights do not fit the regressor's layers");
        const auto step = std::ldexp(1.0f, stored.front());
        for (Eigen::Index i = 0; i < count; ++i)
            values[i] = step * static_cast<float>(stored[static_cast<size_t>(i) + 1]);
        stored = stored.subspan(static_cast<size_t>(count) + 1);
    };
    for (auto& [weights, biases] : layers)
    {
        take(weights.data(), weights.size());
        take(biases.data(), biases.size());
    }
}
} // namespace tailfit
