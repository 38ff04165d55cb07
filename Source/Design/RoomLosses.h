#pragma once

#include "Model/RoomDesign.h"
#include "Model/SoundField.h"

namespace tailfit
{
inline constexpr double longestDesignSeconds = 60;

/** Absorption is capped, because a coefficient of 1 would give an infinite loss. */
inline constexpr double maxAbsorption = 0.99;

double volumeOf(const Vector3& size);
double areaOf(const Vector3& size);

/** Returns the mean number of reflections per second, c S / (4 V). */
double reflectionsPerSecond(const Vector3& size);

/** The losses of a designed room at one frequency. A loss of x multiplies power by exp(-x). */
struct RoomLosses
{
    RoomLosses(const RoomDesign& design, double hz);

    /** Returns the wall loss per second as a function of direction. A wave along u hits each
        wall of an axis c |u| / (2 L) times per second (the reflection cone of Badeau 2019,
        section IV). */
    DirectionFunction wallsPerSecond(const Vector3& size) const;

    /** The loss at one reflection. For each axis, the wall at coordinate 0 comes before the
        opposite wall. */
    std::array<std::array<double, 2>, 3> walls{};
    double airPerSecond = 0;

    /** The loss of walls and air together, by Eyring's formula. */
    double eyringPerSecond = 0;
};
} // namespace tailfit
