#include "Space/Baseline.h"

#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
/** The degree up to which a field is resolved about a line that is not the grid's axis. A higher
    one follows a sharper field, but the grid integrates it less exactly. */
constexpr size_t highestZonalDegree = 8;

std::array<double, highestZonalDegree + 2> legendrePolynomialsAt(double x)
{
    std::array<double, highestZonalDegree + 2> values{1, x};
    for (size_t l = 2; l < values.size(); ++l)
    {
        const auto n = static_cast<double>(l);
        values[l] = ((2 * n - 1) * x * values[l - 1] - (n - 1) * values[l - 2]) / n;
    }
    return values;
}
} // namespace

Baseline::Baseline(const Vector3& offset) : length(lengthOf(offset)), axis(directionOf(offset)) {}

Baseline::Rings<double> Baseline::sumByRing(std::span<const double> values) const
{
    Rings<double> sums{};
    if (axis.x == 0 && axis.y > 0 && axis.z == 0)
    {
        for (size_t d = 0; d < values.size(); ++d)
            sums[d / SphereGrid::perRing] += values[d];
        return sums;
    }

    // About any other line, the points fall unevenly into the rings. The values are therefore
    // expanded in Legendre polynomials, which are integrated over each ring exactly.
    const auto& grid = sphereGrid();
    std::array<double, highestZonalDegree + 1> moments{};
    for (size_t d = 0; d < values.size(); ++d)
    {
        const auto polynomials = legendrePolynomialsAt(dot(grid.directions[d], axis));
        for (size_t l = 0; l < moments.size(); ++l)
            moments[l] += values[d] * polynomials[l];
    }

    const auto integralUpTo = [&](double cosine)
    {
        const auto polynomials = legendrePolynomialsAt(cosine);
        auto sum = moments[0] * cosine;
        for (size_t l = 1; l < moments.size(); ++l)
            sum += moments[l] * (polynomials[l + 1] - polynomials[l - 1]);
        return sum / 2;
    };
    for (size_t ring = 0; ring < sums.size(); ++ring)
        sums[ring] = integralUpTo(grid.edges[ring + 1]) - integralUpTo(grid.edges[ring]);
    return sums;
}

Baseline::Rings<std::complex<double>> Baseline::phases(double centreHz) const
{
    constexpr int numSteps = 5;
    const auto& edges = sphereGrid().edges;
    Rings<std::complex<double>> result{};
    for (int step = 0; step < numSteps; ++step)
    {
        const auto hz = std::max(centreHz, 12.5) * std::exp2(((step + 0.5) / numSteps - 0.5) / 3);
        const auto radians = twoPi * hz * std::max(length, 1e-9) / speedOfSound;
        for (size_t ring = 0; ring < result.size(); ++ring)
        {
            const auto half = radians * (edges[ring + 1] - edges[ring]) / 2;
            result[ring] += std::sin(half) / half / numSteps *
                            std::polar(1.0, -radians * (edges[ring + 1] + edges[ring]) / 2);
        }
    }
    return result;
}
} // namespace tailfit
