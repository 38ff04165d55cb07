#include "Space/Baseline.h"

#include "Dsp/Maths.h"

namespace tailfit
{
namespace
{
/** The degree up to which a field is resolved about a line that is not the grid's axis. A higher
    one follows a sharper field, but the grid integrates it less exactly. */
constexpr size_t highestZonalDegree = 8;

using Zonal = std::array<double, highestZonalDegree + 2>;

Zonal legendrePolynomialsAt(double x)
{
    Zonal values{1, x};
    for (size_t l = 2; l < values.size(); ++l)
    {
        const auto inverse = 1 / static_cast<double>(l);
        values[l] = (2 - inverse) * x * values[l - 1] - (1 - inverse) * values[l - 2];
    }
    return values;
}

/** Returns the share of a ring in the term of each degree, for a moment of 1. */
Baseline::Rings<Zonal> makeRingIntegrals()
{
    const auto& edges = sphereGrid().edges;
    Baseline::Rings<Zonal> integrals{};
    for (size_t ring = 0; ring < integrals.size(); ++ring)
    {
        const auto low = legendrePolynomialsAt(edges[ring]),
                   high = legendrePolynomialsAt(edges[ring + 1]);
        integrals[ring][0] = (high[1] - low[1]) / 2;
        for (size_t l = 1; l <= highestZonalDegree; ++l)
            integrals[ring][l] = (high[l + 1] - high[l - 1] - low[l + 1] + low[l - 1]) / 2;
    }
    return integrals;
}
} // namespace

Baseline::Baseline(const Vector3& offset) : length(lengthOf(offset))
{
    const auto axis = directionOf(offset);
    if (axis.x == 0 && axis.y > 0 && axis.z == 0)
        return;

    polynomials.resize(SphereGrid::size * highestZonalDegree);
    auto* next = polynomials.data();
    for (const auto& direction : sphereGrid().directions)
    {
        const auto values = legendrePolynomialsAt(dot(direction, axis));
        for (size_t l = 1; l <= highestZonalDegree; ++l)
            *next++ = static_cast<float>(values[l]);
    }
}

Baseline::Rings<double> Baseline::sumByRing(std::span<const double> values) const
{
    Rings<double> sums{};
    if (polynomials.empty())
    {
        for (size_t d = 0; d < values.size(); ++d)
            sums[d / SphereGrid::perRing] += values[d];
        return sums;
    }

    // About any other line, the points fall unevenly into the rings. The values are therefore
    // expanded in Legendre polynomials, which are integrated over each ring exactly.
    double total = 0;
    std::array<float, highestZonalDegree> moments{};
    for (size_t d = 0; d < values.size(); ++d)
    {
        total += values[d];
        const auto value = static_cast<float>(values[d]);
        for (size_t l = 0; l < moments.size(); ++l)
            moments[l] += value * polynomials[d * highestZonalDegree + l];
    }

    static const auto integrals = makeRingIntegrals();
    for (size_t ring = 0; ring < sums.size(); ++ring)
    {
        sums[ring] = total * integrals[ring][0];
        for (size_t l = 0; l < moments.size(); ++l)
            sums[ring] += moments[l] * integrals[ring][l + 1];
    }
    return sums;
}

Baseline::Rings<std::complex<double>> Baseline::phases(double centreHz) const
{
    constexpr int numSteps = 5;
    constexpr auto half = SphereGrid::numRings / 2;
    const auto& edges = sphereGrid().edges;
    Rings<std::complex<double>> result{};
    for (int step = 0; step < numSteps; ++step)
    {
        const auto hz = std::max(centreHz, 12.5) * std::exp2(((step + 0.5) / numSteps - 0.5) / 3);
        const auto radians = twoPi * hz * std::max(length, 1e-6) / speedOfSound;

        // This integrates the phase factor over each zone of one half. The other half mirrors it.
        std::complex<double> before = 1;
        for (auto ring = half; ring < result.size(); ++ring)
        {
            const auto after = std::polar(1.0, -radians * edges[ring + 1]);
            result[ring] +=
                std::complex(before.imag() - after.imag(), after.real() - before.real()) /
                (numSteps * radians * (edges[ring + 1] - edges[ring]));
            before = after;
        }
    }
    for (size_t ring = 0; ring < half; ++ring)
        result[ring] = std::conj(result[result.size() - 1 - ring]);
    return result;
}
} // namespace tailfit
