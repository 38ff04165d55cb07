#include "Fit/Subband/NormalEquations.h"

#include "Fit/Cholesky.h"

namespace tailfit
{
namespace
{
constexpr int numInBlock = PiecewiseDecay::numParameters,
              numInPaddedBlock = (numInBlock + 3) / 4 * 4;

/** A padded column is a whole number of vectors, which stay in registers while it is summed. That
    is several times faster than Eigen's products and solvers, which are made for larger blocks. */
using PaddedBlock = Eigen::Matrix<double, numInPaddedBlock, numInBlock>;
using PaddedColumn = Eigen::Matrix<double, numInPaddedBlock, 1>;

template <typename Gains>
PaddedColumn combination(const PaddedBlock& columns, const Gains& gains, int count)
{
    PaddedColumn sum = PaddedColumn::Zero();
    for (int k = 0; k < count; ++k)
        sum += gains[k] * columns.col(k);
    return sum;
}

/** Returns the block times the inverse of the transpose of a lower triangular factor. */
PaddedBlock couplingOf(const NormalEquations::Matrix& block, const Cholesky<numInBlock>& factor)
{
    PaddedBlock coupling = PaddedBlock::Zero();
    coupling.topRows<numInBlock>() = block;
    for (int j = 0; j < numInBlock; ++j)
        coupling.col(j) = (coupling.col(j) - combination(coupling, factor.lower.row(j), j)) *
                          factor.inverseDiagonal[j];
    return coupling;
}
} // namespace

NormalEquations::NormalEquations(size_t numBands)
    : gradients(numBands, Vector::Zero()), diagonalBlocks(numBands, Matrix::Zero()),
      lowerBlocks(numBands, Matrix::Zero())
{
}

void NormalEquations::addPrior(std::initializer_list<Term> terms, double residual,
                               StudentT distribution)
{
    // A t distribution is a Gaussian of unknown precision. This is that precision's expectation.
    const auto spread = distribution.freedom * square(distribution.scale);
    const auto precision = (distribution.freedom + 1) / (spread + square(residual));
    cost += (distribution.freedom + 1) / 2 * std::log(1 + square(residual) / spread);

    for (const auto& row : terms)
    {
        gradients[row.band][row.index] += precision * residual * row.factor;
        for (const auto& column : terms)
            if (column.band <= row.band)
                (column.band == row.band ? diagonalBlocks : lowerBlocks)[row.band](
                    row.index, column.index) += precision * row.factor * column.factor;
    }
}

std::vector<NormalEquations::Vector> NormalEquations::solve(double damping) const
{
    // Block Cholesky factorisation with forward substitution, and then back substitution.
    const auto numBands = gradients.size();
    std::vector<Cholesky<numInBlock>> factors(numBands);
    std::vector<PaddedBlock> couplings(numBands);
    std::vector<Vector> steps(numBands);
    for (size_t b = 0; b < numBands; ++b)
    {
        Matrix block = diagonalBlocks[b];
        block.diagonal().array() += damping;
        steps[b] = -gradients[b];
        if (b > 0)
        {
            couplings[b] = couplingOf(lowerBlocks[b], factors[b - 1]);
            for (int j = 0; j < numInBlock; ++j)
                block.col(j) -=
                    combination(couplings[b], couplings[b].row(j), numInBlock).head<numInBlock>();
            steps[b] -= combination(couplings[b], steps[b - 1], numInBlock).head<numInBlock>();
        }
        factors[b] = Cholesky<numInBlock>(block);
        factors[b].substituteForward(steps[b]);
    }

    for (auto b = numBands; b-- > 0;)
    {
        if (b + 1 < numBands)
            steps[b] -=
                couplings[b + 1].topRows<numInBlock>().transpose().lazyProduct(steps[b + 1]);
        factors[b].substituteBack(steps[b]);
    }
    return steps;
}
} // namespace tailfit
