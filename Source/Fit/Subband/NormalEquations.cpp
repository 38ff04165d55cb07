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

/** Multiplies a block by the inverse of the transpose of a lower triangular factor. A prior couples
    a parameter to none that lies more than one place before it in the band below. So a column ends
   one row under the diagonal, and stays so. */
template <int Column = 0>
void solveCoupling(PaddedBlock& coupling, const Cholesky<numInBlock>& factor)
{
    constexpr auto length = std::min((Column + 3) / 2 * 2, numInPaddedBlock);
    Eigen::Matrix<double, length, 1> sum = Eigen::Matrix<double, length, 1>::Zero();
    for (int k = 0; k < Column; ++k)
        sum += factor.lower(Column, k) * coupling.col(k).head<length>();
    coupling.col(Column).head<length>() =
        (coupling.col(Column).head<length>() - sum) * factor.inverseDiagonal[Column];
    if constexpr (Column + 1 < numInBlock)
        solveCoupling<Column + 1>(coupling, factor);
}

/** Subtracts the coupling times its transpose from the lower triangle of a block. */
template <int Column = 0>
void subtractSquare(NormalEquations::Matrix& block, const PaddedBlock& coupling)
{
    constexpr auto length = numInPaddedBlock - Column / 2 * 2;
    Eigen::Matrix<double, length, 1> sum = Eigen::Matrix<double, length, 1>::Zero();
    for (auto k = std::max(Column - 1, 0); k < numInBlock; ++k)
        sum += coupling(Column, k) * coupling.col(k).tail<length>();
    constexpr auto numUsed = length - (numInPaddedBlock - numInBlock);
    block.col(Column).tail<numUsed>() -= sum.template head<numUsed>();
    if constexpr (Column + 1 < numInBlock)
        subtractSquare<Column + 1>(block, coupling);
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
            couplings[b].setZero();
            couplings[b].topRows<numInBlock>() = lowerBlocks[b];
            solveCoupling(couplings[b], factors[b - 1]);
            subtractSquare(block, couplings[b]);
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
