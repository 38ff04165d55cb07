#include "Space/Directions.h"

#include "Dsp/Maths.h"

#include <numeric>

namespace tailfit
{
namespace
{
constexpr double radiansPerDegree = pi / 180;

struct QuadratureNode
{
    double position, weight;
};

/** Returns the nodes of Gauss-Legendre quadrature on [0, 1] in ascending order, found by
    Newton's method. */
std::vector<QuadratureNode> gaussLegendre(size_t count)
{
    const auto n = static_cast<double>(count);
    std::vector<QuadratureNode> nodes;
    for (size_t i = 0; i < count; ++i)
    {
        auto x = -std::cos(pi * (static_cast<double>(i) + 0.75) / (n + 0.5));
        double slope = 1;
        for (int step = 0; step < 6; ++step)
        {
            double previous = 1, value = x;
            for (size_t order = 2; order <= count; ++order)
            {
                const auto k = static_cast<double>(order);
                const auto next = ((2 * k - 1) * x * value - (k - 1) * previous) / k;
                previous = value;
                value = next;
            }
            slope = n * (x * value - previous) / (x * x - 1);
            x -= value / slope;
        }
        nodes.push_back({(x + 1) / 2, 1 / ((1 - x * x) * slope * slope)});
    }
    return nodes;
}

SphereGrid makeSphereGrid()
{
    const auto heights = gaussLegendre(SphereGrid::numRings / 2);
    const auto angles = gaussLegendre(SphereGrid::perRing / 4);

    SphereGrid grid{};
    grid.edges[0] = -1;
    size_t point = 0;
    for (size_t ring = 0; ring < SphereGrid::numRings; ++ring)
    {
        const auto& height = heights[ring % heights.size()];
        const auto y = ring < heights.size() ? height.position - 1 : height.position;
        const auto radius = std::sqrt(1 - y * y);
        grid.edges[ring + 1] = grid.edges[ring] + height.weight;

        for (const auto quadrant : {0, 1, 2, 3})
            for (const auto& node : angles)
            {
                const auto angle = (quadrant + node.position) * pi / 2;
                grid.directions[point] = {radius * std::cos(angle), y, radius * std::sin(angle)};
                grid.weights[point++] = height.weight * node.weight / 8;
            }
    }
    return grid;
}
} // namespace

double lengthOf(const Vector3& v)
{
    return std::sqrt(dot(v, v));
}

Vector3 directionOf(const Vector3& v)
{
    const auto length = lengthOf(v);
    return length > 0 ? v * (1 / length) : Vector3{1, 0, 0};
}

Vector3 directionAt(double azimuthDegrees, double elevationDegrees)
{
    return turned(tilted({1, 0, 0}, elevationDegrees), azimuthDegrees);
}

Vector3 turned(const Vector3& v, double degrees)
{
    const auto c = std::cos(degrees * radiansPerDegree), s = std::sin(degrees * radiansPerDegree);
    return {c * v.x - s * v.y, s * v.x + c * v.y, v.z};
}

Vector3 tilted(const Vector3& v, double degrees)
{
    const auto c = std::cos(degrees * radiansPerDegree), s = std::sin(degrees * radiansPerDegree);
    return {c * v.x - s * v.z, v.y, s * v.x + c * v.z};
}

DirectionFunction termsAt(const Vector3& direction)
{
    const auto [x, y, z] = direction;
    return {x,     y,     z,     x * x,       y * y,       z * z,
            x * y, x * z, y * z, std::abs(x), std::abs(y), std::abs(z)};
}

double valueAt(const DirectionFunction& function, const Vector3& direction)
{
    const auto terms = termsAt(direction);
    return std::inner_product(terms.begin(), terms.end(), function.begin(), 0.0);
}

const SphereGrid& sphereGrid()
{
    static const auto grid = makeSphereGrid();
    return grid;
}

GridDecay::GridDecay(const DirectionalDecay& decay, double turnDegrees)
    : spanSeconds(decay.spanSeconds)
{
    const auto ahead = turned({1, 0, 0}, turnDegrees);
    for (const auto& [x, y, z] : sphereGrid().directions)
    {
        const Vector3 inRoom{ahead.x * x - ahead.y * y, ahead.y * x + ahead.x * y, z};
        levelsDb.push_back(valueAt(decay.levelDb, inRoom));
        ratesDb.push_back(valueAt(decay.decayDbPerSecond, inRoom));
    }
}

std::vector<double> GridDecay::sharesAt(double seconds) const
{
    auto shares = levelsDb;
    for (size_t d = 0; d < shares.size(); ++d)
        shares[d] -= ratesDb[d] * std::min(seconds, spanSeconds);

    const auto peakDb = *std::max_element(shares.begin(), shares.end());
    const auto& weights = sphereGrid().weights;
    double total = 0;
    for (size_t d = 0; d < shares.size(); ++d)
        total += shares[d] = weights[d] * dbToPower(std::max(shares[d] - peakDb, -100.0));
    for (auto& share : shares)
        share /= total;
    return shares;
}
} // namespace tailfit
