#pragma once

#include "Fit/Subband/PiecewiseDecay.h"

#include <Eigen/Core>

#include <initializer_list>
#include <vector>

namespace tailfit
{
/** A negative log-posterior over one PiecewiseDecay for each band, with its gradient and
    information matrix. A term couples at most two neighbouring bands, so the matrix is block
    tridiagonal, and solving it takes time in proportion to the number of bands. */
class NormalEquations
{
public:
    using Vector = Eigen::Matrix<double, PiecewiseDecay::numParameters, 1>;
    using Matrix =
        Eigen::Matrix<double, PiecewiseDecay::numParameters, PiecewiseDecay::numParameters>;

    /** One parameter's part in a linear combination. */
    struct Term
    {
        size_t band;
        int index;
        double factor;
    };

    /** Student's t distribution. Its heavy tails let clear evidence overrule it. */
    struct StudentT
    {
        double scale, freedom;
    };

    explicit NormalEquations(size_t numBands);

    /** Adds a prior on a linear combination of parameters, which now lies at the given distance
        from its expected value. No index in the lower of two bands may be more than 1 below an
       index in the upper. */
    void addPrior(std::initializer_list<Term> terms, double residual, StudentT distribution);

    /** Returns the Newton step, with the damping added to the diagonal. */
    std::vector<Vector> solve(double damping) const;

    double cost = 0;
    std::vector<Vector> gradients;

    /** Only the lower triangles are read. */
    std::vector<Matrix> diagonalBlocks;

private:
    /** Block b has the rows of band b and the columns of band b - 1. */
    std::vector<Matrix> lowerBlocks;
};
} // namespace tailfit
