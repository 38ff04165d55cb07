#include "Training/Train.h"

#include "Dsp/Statistics.h"
#include "Training/Gradient.h"

#include <Eigen/Cholesky>

#include <cstdio>
#include <numeric>

namespace tailfit::training
{
namespace
{
constexpr float momentumKept = 0.9f;

/** The learning rate of the biases and the last layer, relative to that of the other weights. */
constexpr float plainRateShare = 0.25f;

/** The first layer learns in terms of decorrelated features: matrix * (features - mean). */
struct Whitening
{
    Whitening(const std::vector<Example>& examples, float ridge)
        : mean(Eigen::VectorXf::Zero(numPointFeatures))
    {
        const Eigen::MatrixXf identity = Eigen::MatrixXf::Identity(mean.size(), mean.size());
        Eigen::MatrixXf moments = 0 * identity;
        float count = 0;
        for (size_t e = 0; e < std::min<size_t>(examples.size(), 500); ++e)
        {
            const Eigen::MatrixXf points = examples[e].features.points.cast<float>();
            moments.noalias() += points * points.transpose();
            mean += points.rowwise().sum();
            count += static_cast<float>(points.cols());
        }
        mean /= count;
        moments = moments / count - mean * mean.transpose() + ridge * identity;
        matrix = moments.llt().matrixL().solve(identity);
    }

    Eigen::VectorXf mean;
    Eigen::MatrixXf matrix;
};

/** Brings all singular values near 1 by Newton-Schulz iteration. As the step for a matrix of
    weights, that is the Muon optimiser. */
Eigen::MatrixXf orthogonalised(Eigen::MatrixXf x)
{
    x /= x.norm() + 1e-12f;
    for (auto iteration = 0; iteration < 5; ++iteration)
    {
        const Eigen::MatrixXf gram = x * x.transpose();
        const Eigen::MatrixXf factor = 2.0315f * gram * gram - 4.775f * gram;
        x = 3.4445f * x + factor * x;
    }
    return x;
}

class Optimiser
{
public:
    explicit Optimiser(Chance& chance)
    {
        for (size_t l = 0; l < weights.layers.size(); ++l)
        {
            auto& matrix = weights.layers[l].weights;
            const auto isOutput = (l + 1) % Regressor::depth == 0;
            const auto deviation = std::sqrt((isOutput ? 0.1 : 2.0) / matrix.cols());
            for (auto& weight : matrix.reshaped())
                weight = static_cast<float>(chance.normal(0, deviation));
        }
        for (size_t stage = 0; stage < Regressor::numStages; ++stage)
            weights.layers[Regressor::firstBandLayer(stage) + Regressor::depth - 1]
                .biases.segment<numQuantities>(firstErrorOutput)
                .setConstant(-1);
    }

    void step(const Regressor& gradient, float rate, float weightDecay)
    {
        // The mean squares start at 0, and this is the share of their final size that they have.
        filled += (1 - filled) * (1 - squaresKept);
        for (size_t l = 0; l < weights.layers.size(); ++l)
        {
            auto &layer = weights.layers[l], &mean = means.layers[l], &size = squares.layers[l];
            const auto& slopes = gradient.layers[l];
            adam(layer.biases, slopes.biases, mean.biases, size.biases, plainRateShare * rate);
            layer.weights *= 1 - rate * weightDecay;
            if (l + 1 == weights.layers.size())
                adam(layer.weights, slopes.weights, mean.weights, size.weights,
                     plainRateShare * rate / 2);
            else
            {
                mean.weights = momentumKept * mean.weights + slopes.weights;
                layer.weights -=
                    rate * orthogonalised(momentumKept * mean.weights + slopes.weights);
            }
        }
    }

    Regressor weights;

private:
    template <typename Values>
    void adam(Values& values, const Values& slopes, Values& mean, Values& size, float rate) const
    {
        mean += (1 - momentumKept) * (slopes - mean);
        size += (1 - squaresKept) * (slopes.cwiseAbs2() - size);
        values.array() -= rate * mean.array() / (size.array() / filled + 1e-12f).sqrt();
    }

    static constexpr float squaresKept = 0.99f;
    Regressor means, squares;
    float filled = 0;
};

Regressor withWhitening(Regressor regressor, const Whitening& whitening)
{
    auto& first = regressor.layers.front();
    first.weights *= whitening.matrix;
    first.biases -= first.weights * whitening.mean;
    return regressor;
}
} // namespace

Regressor train(const std::vector<Example>& examples, const Schedule& schedule, Chance& chance)
{
    const Whitening whitening(examples, schedule.whiteningRidge);
    Optimiser optimiser(chance);
    Gradient gradient;
    std::vector<size_t> order(examples.size());
    std::iota(order.begin(), order.end(), 0);

    const auto numBatches = examples.size() / schedule.batchSize;
    const auto numSteps = static_cast<float>(numBatches * schedule.numEpochs);
    float step = 0;
    for (size_t epoch = 1; epoch <= schedule.numEpochs; ++epoch)
    {
        for (auto i = order.size(); i > 1; --i)
            std::swap(order[i - 1], order[chance.below(i)]);

        double errorSum = 0;
        for (size_t batch = 0; batch < numBatches; ++batch)
        {
            // The rate rises over the first steps, and then falls in a straight line to 0.
            step += 1;
            const auto left = 1 - step / numSteps;
            const auto regressor = withWhitening(optimiser.weights, whitening);
            gradient.sums = {};
            for (size_t i = 0; i < schedule.batchSize; ++i)
                errorSum += gradient.add(regressor, examples[order[batch * schedule.batchSize + i]],
                                         schedule.pointLossWeight * left, chance);

            auto& first = gradient.sums.layers.front();
            first.weights -= first.biases * whitening.mean.transpose();
            first.weights *= whitening.matrix.transpose();
            optimiser.step(gradient.sums, schedule.learningRate * std::min(step / 30, left),
                           schedule.weightDecay);
        }
        std::printf("epoch %zu: mean error of ln T30 %.4f\n", epoch,
                    errorSum / static_cast<double>(examples.size()));
        std::fflush(stdout);
    }
    return withWhitening(optimiser.weights, whitening);
}

void printValidation(const Regressor& regressor, const std::vector<Example>& examples,
                     const char* title)
{
    std::array<std::vector<float>, numQuantities> errors, overStated;
    std::array<double, 2> within{};
    Regressor::Pass pass;
    for (const auto& example : examples)
    {
        const auto& outputs = regressor.run(example.features, pass);
        for (Eigen::Index band = 1; band <= 5; ++band)
        {
            const Eigen::VectorXf error =
                outputs.col(band).head<numQuantities>() - example.labels.col(band);
            within[0] += std::abs(std::expm1(error[0])) <= 0.1f ? 1 : 0;
            within[1] += std::abs(std::expm1(error[0])) <= 0.2f ? 1 : 0;
            for (Eigen::Index q = 0; q < numQuantities; ++q)
            {
                errors[q].push_back(std::abs(error[q]));
                overStated[q].push_back(errors[q].back() /
                                        std::exp(outputs(firstErrorOutput + q, band)));
            }
        }
    }

    const auto percent = 100 / static_cast<double>(errors[0].size());
    std::printf(
        "%s: T30 %.0f%% within 10%%, %.0f%% within 20%%; median errors by band: C50 %.2f dB, "
        "direct ratio %.2f dB; 80%% of errors within %.2f, %.2f and %.2f stated errors\n",
        title, percent * within[0], percent * within[1], regressorUnitDb * quantile(errors[1], 0.5),
        regressorUnitDb * quantile(errors[2], 0.5), quantile(overStated[0], 0.8),
        quantile(overStated[1], 0.8), quantile(overStated[2], 0.8));
}
} // namespace tailfit::training
