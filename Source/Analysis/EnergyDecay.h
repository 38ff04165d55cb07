#pragma once

#include "Analysis/NoiseFloor.h"

namespace tailfit
{
/** Schroeder's backward integral of one band: cut at the noise floor, with the noise taken off and
    the lost tail made up. Times are from the first block. */
class EnergyDecay
{
public:
    EnergyDecay(const BlockEnergies& blocks, const NoiseFloor& noiseFloor);

    const NoiseFloor& noiseFloor() const { return floor; }
    double endSeconds() const;

    double totalEnergy() const { return remaining.front(); }

    /** Past endSeconds() it follows the late slope. */
    double energyAfter(double seconds) const;

    /** The decay curve: energyAfter() relative to the total. */
    double levelDb(double seconds) const;

    /** Each is empty unless the noise lies far enough below the levels that it reads. */
    std::optional<double> edtSeconds() const;
    std::optional<double> t20Seconds() const;
    std::optional<double> t30Seconds() const;

    /** Energy before a time over energy after it. Empty if what comes after is only noise. */
    std::optional<double> clarityDb(double splitSeconds) const;

    /** The first moment of the energy. */
    std::optional<double> centreSeconds() const;

private:
    std::optional<double> decaySeconds(double fromDb, double toDb) const;

    NoiseFloor floor;
    double stepSeconds;
    std::vector<double> remaining;
};
} // namespace tailfit
