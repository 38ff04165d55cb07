#pragma once

#include <Eigen/Core>

#include <cmath>

namespace tailfit
{
/** The factor L of a small positive definite matrix L L^T. Eigen's is made for larger ones, and is
    several times slower at these sizes. A matrix that is not positive definite gives NaN. */
template <int Size>
class Cholesky
{
public:
    using Matrix = Eigen::Matrix<double, Size, Size>;
    using Vector = Eigen::Matrix<double, Size, 1>;

    Cholesky() = default;

    /** Only the lower triangle is read. */
    explicit Cholesky(const Matrix& matrix) : lower(matrix) { eliminate<0>(); }

    /** Replace a vector by its product with the inverse of L, and with that of L^T. */
    void substituteForward(Vector& x) const
    {
        for (int j = 0; j < Size; ++j)
        {
            const auto solved = x[j] *= inverseDiagonal[j];
            for (int i = j + 1; i < Size; ++i)
                x[i] -= lower(i, j) * solved;
        }
    }

    void substituteBack(Vector& x) const
    {
        for (auto j = Size; j-- > 0;)
        {
            const auto solved = x[j] *= inverseDiagonal[j];
            for (int i = 0; i < j; ++i)
                x[i] -= lower(j, i) * solved;
        }
    }

    Vector solve(Vector x) const
    {
        substituteForward(x);
        substituteBack(x);
        return x;
    }

    /** Only the lower triangle is L's. */
    Matrix lower;
    Vector inverseDiagonal;

private:
    /** Each column has a fixed length, so that it is summed in registers. */
    template <int Column>
    void eliminate()
    {
        constexpr auto length = Size - Column;
        Eigen::Matrix<double, length, 1> column = lower.col(Column).template tail<length>();
        for (int k = 0; k < Column; ++k)
            column -= lower(Column, k) * lower.col(k).template tail<length>();
        inverseDiagonal[Column] = 1 / std::sqrt(column[0]);
        lower.col(Column).template tail<length>() = column * inverseDiagonal[Column];
        if constexpr (length > 1)
            eliminate<Column + 1>();
    }
};
} // namespace tailfit
