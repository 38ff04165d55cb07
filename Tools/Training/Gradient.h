#pragma once

#include "Training/Examples.h"

namespace tailfit::training
{
/** Sums the gradient of the loss over examples, by backpropagation.

    The loss is the negative log-likelihood of a Student distribution, whose scale is an output too.
    That is how the regressor learns its own uncertainty. The first stage is asked for the outputs
    too, and each of its points for the decay time, which makes the early layers learn sooner. */
class Gradient
{
public:
    /** Returns the mean absolute error of the logarithm of T30, or 0 for a dry example. */
    double add(const Regressor& regressor, const Example& example, float pointLossWeight,
               Chance& chance);

    /** The gradient has the shape of the weights. */
    Regressor sums;

private:
    /** These take the slopes of the output of a run of layers, and return those of its input. */
    Eigen::MatrixXf backThroughBands(const Regressor& regressor, size_t stage,
                                     Eigen::MatrixXf slopes);
    Eigen::MatrixXf backThroughPoints(const Regressor& regressor, size_t stage, size_t from,
                                      size_t to, const Eigen::MatrixXf& slopes, Chance& chance);

    Regressor::Pass pass;
};
} // namespace tailfit::training
