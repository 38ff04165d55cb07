#pragma once

#include "Space/Baseline.h"
#include "Space/SensorArray.h"

namespace tailfit
{
/** Sensors this far apart are blocked from different image sources by columns and furniture.
    It is about the width of such an obstacle. */
inline constexpr double occlusionLengthMetres = 1;

/** The covariance of the late field at an array of sensors. The field is a sum of independent
    plane waves from all directions, each with its own decay. Each wave reaches a sensor through
    that sensor's directivity and delay (Badeau 2019, eq. 4). */
class ArrayCovariance
{
public:
    ArrayCovariance(const SensorArray& array, const SoundField& field);

    /** Returns a sensor's power at the onset, relative to an omnidirectional sensor's. */
    double relativeOnsetPower(size_t sensor, size_t octave) const;

    /** Converts the decay at an omnidirectional sensor to the decay at this one. The onset
        energy is unchanged. */
    void applyTo(BandDecay& band, size_t sensor, size_t octave) const;

    std::vector<CoherenceSpan> coherence(size_t band) const;

private:
    /** The sensors' powers and cross-powers at one time. */
    struct Snapshot
    {
        double seconds = 0;
        std::vector<double> powers;

        /** Cross-powers are indexed by pairIndex(). Coincident sensors have one for each pair, and
            spaced sensors one for each ring about the pair's baseline. */
        std::vector<double> products;
        std::vector<Baseline::Rings<double>> ringProducts;
    };

    Snapshot integrate(std::span<const double> shares, double seconds) const;
    const std::vector<Snapshot>& snapshotsIn(size_t octave) const;

    size_t numSensors;
    bool independent;
    double obstruction;

    /** These are indexed by pairIndex(). Coincident sensors have none. */
    std::vector<Baseline> baselines;

    /** The gain of a sensor at a grid point is gains[point * numSensors + sensor]. */
    std::vector<double> gains;
    std::vector<std::vector<Snapshot>> octaves;
};
} // namespace tailfit
