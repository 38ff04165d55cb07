#pragma once

#include "Model/SoundField.h"

#include <cstddef>
#include <numbers>

namespace tailfit
{
/** A power ratio of exp(x) equals x times this many decibels. */
inline constexpr double dbPerPowerNeper = 10 / std::numbers::ln10;

constexpr Vector3 operator-(const Vector3& a, const Vector3& b)
{
    return {a.x - b.x, a.y - b.y, a.z - b.z};
}

constexpr Vector3 operator*(const Vector3& v, double factor)
{
    return {v.x * factor, v.y * factor, v.z * factor};
}

constexpr double dot(const Vector3& a, const Vector3& b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

constexpr std::array<double, 3> componentsOf(const Vector3& v)
{
    return {v.x, v.y, v.z};
}

double lengthOf(const Vector3& v);

/** Returns the unit vector along v, or straight ahead if v is zero. */
Vector3 directionOf(const Vector3& v);

/** Azimuth is positive to the left of straight ahead, and elevation above the horizon. */
Vector3 directionAt(double azimuthDegrees, double elevationDegrees = 0);

/** Rotates a vector to the left about the vertical axis (yaw). */
Vector3 turned(const Vector3& v, double degrees);

/** Rotates a vector about the left-right axis (pitch). A positive angle raises the front. */
Vector3 tilted(const Vector3& v, double degrees);

/** Evaluates the basis functions of a DirectionFunction. */
DirectionFunction termsAt(const Vector3& direction);
double valueAt(const DirectionFunction& function, const Vector3& direction);

/** A quadrature grid on the sphere, made of rings about the y axis from right to left. Its
    points are densest near the three axial planes, where sound in a rectangular room decays most
    slowly. */
struct SphereGrid
{
    static constexpr size_t numRings = 20, perRing = 28, size = numRings * perRing;

    std::array<Vector3, size> directions;

    /** The quadrature weights, which sum to 1. */
    std::array<double, size> weights;

    /** Ring r represents the zone from y = edges[r] to edges[r + 1]. */
    std::array<double, numRings + 1> edges;
};

const SphereGrid& sphereGrid();

/** A DirectionalDecay sampled on the sphere grid, with the grid rotated to the left by
    turnDegrees. */
class GridDecay
{
public:
    GridDecay(const DirectionalDecay& decay, double turnDegrees);

    /** Returns each point's fraction of the power at a time after the onset. The fractions sum
        to 1. */
    std::vector<double> sharesAt(double seconds) const;

private:
    std::vector<double> levelsDb, ratesDb;
    double spanSeconds;
};
} // namespace tailfit
