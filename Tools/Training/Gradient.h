#pragma once

#include "Training/Examples.h"

namespace tailfit::training
{
/** Sums the gradient of the loss over examples, by backpropagation.

    The loss is the negative log-likelihood of a Student distribution, whose scale is an output too.
    That is how the regressor learns its own uncertainty. Each point is also asked for the decay
    time by itself, which makes the point layers learn sooner. */
class Gradient
{
public:
    /** Returns the mean absolute error of the logarithm of T30, or 0 for a dry example. */
    double add(const Regressor& regressor, const Example& example, float pointLossWeight);

    /** The gradient has the shape of the weights. */
    Regressor sums;

private:
    Eigen::MatrixXf backThroughPools(const Eigen::MatrixXf& inputSlopes,
                                     const Features& features) const;

    Regressor::Pass pass;
};
} // namespace tailfit::training
