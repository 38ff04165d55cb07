#pragma once

#include "Dsp/AlignedVector.h"
#include "Dsp/VectorLoops.h"

namespace tailfit
{
/** Working memory for a likelihood over cells of time: a row for each quantity, and a column for
    each cell. A whole row goes through a vector loop several times faster than its cells would one
    by one. Rows are padded, and a row that is never mapped keeps zeros there. */
class CellTable
{
public:
    CellTable(size_t numRows, size_t numCells)
        : stride((numCells + padding - 1) / padding * padding), values(numRows * stride)
    {
    }

    double* operator[](size_t row) { return values.data() + row * stride; }

    void takeExponentials(size_t firstRow, size_t numRows = 1)
    {
        vectorLoops().exponentials({(*this)[firstRow], numRows * stride});
    }

    void takeLogarithms(size_t firstRow, size_t numRows = 1)
    {
        vectorLoops().logarithms({(*this)[firstRow], numRows * stride});
    }

    /** Adds the normal equations of weighted least squares. The first rows hold the derivatives by
        each unknown, and the one after them the residuals. None of these rows may be mapped. */
    template <typename Vector, typename Matrix>
    void addNormalEquations(int numUnknowns, size_t weightRow, Vector& gradient,
                            Matrix& information)
    {
        constexpr size_t most = Vector::SizeAtCompileTime;
        std::array<double, (most + 1) * (most + 2) / 2> sums{};
        vectorLoops().weightedProducts(values.data(), static_cast<size_t>(numUnknowns) + 1,
                                       {(*this)[weightRow], stride}, sums.data());
        const auto* sum = sums.data();
        for (int i = 0; i < numUnknowns; ++i)
            for (int j = 0; j <= i; ++j)
                information(j, i) = information(i, j) += *sum++;
        for (int i = 0; i < numUnknowns; ++i)
            gradient[i] += *sum++;
    }

private:
    static constexpr size_t padding = 8;
    size_t stride;
    AlignedVector<double> values;
};
} // namespace tailfit
