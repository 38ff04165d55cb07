#pragma once

#include <Eigen/Core>

#include <algorithm>
#include <array>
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
        auto copy = valuesOf(x);
        forwardFrom<0>(copy);
        x = Vector::Map(copy.data());
    }
    void substituteBack(Vector& x) const
    {
        auto copy = valuesOf(x);
        backFrom<Size - 1>(copy);
        x = Vector::Map(copy.data());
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
    using Values = std::array<double, Size>;

    static Values valuesOf(const Vector& x)
    {
        Values values;
        std::copy_n(x.data(), Size, values.begin());
        return values;
    }

    /** Loops of fixed lengths on a copy are unrolled, and keep the vector in registers. */
    template <int Column>
    EIGEN_ALWAYS_INLINE void forwardFrom(Values& x) const
    {
        x[Column] *= inverseDiagonal[Column];
        for (auto i = Column + 1; i < Size; ++i)
            x[i] -= lower(i, Column) * x[Column];
        if constexpr (Column + 1 < Size)
            forwardFrom<Column + 1>(x);
    }

    template <int Row>
    EIGEN_ALWAYS_INLINE void backFrom(Values& x) const
    {
        x[Row] *= inverseDiagonal[Row];
        for (int i = 0; i < Row; ++i)
            x[i] -= lower(Row, i) * x[Row];
        if constexpr (Row > 0)
            backFrom<Row - 1>(x);
    }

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
