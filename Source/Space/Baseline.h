#pragma once

#include "Space/Directions.h"

#include <complex>
#include <span>

namespace tailfit
{
/** The line between two sensors. A plane wave's delay between them depends only on its angle to
    this line, so the field is summed in rings about it. The rings have the edges of SphereGrid. */
class Baseline
{
public:
    template <typename Value>
    using Rings = std::array<Value, SphereGrid::numRings>;

    /** The offset is the first sensor's position relative to the second's, in the grid's frame. */
    explicit Baseline(const Vector3& offset);

    double metres() const { return length; }

    /** Sums a value for each point of the grid into the rings. */
    Rings<double> sumByRing(std::span<const double> values) const;

    /** Returns, for each ring, the phase factor of the second sensor relative to the first,
        averaged over the ring's zone and a third of an octave. In a diffuse field their weighted
        sum is sinc(2 pi f D / c) (Badeau 2018, eq. 38). */
    Rings<std::complex<double>> phases(double centreHz) const;

private:
    double length;

    /** At each point of the grid, the Legendre polynomials of its angle to the line. It is empty
        if the line is the grid's axis. */
    std::vector<float> polynomials;
};
} // namespace tailfit
