#pragma once

#include "Dsp/FilterBank.h"
#include "Model/DecayCurve.h"

namespace tailfit
{
/** What a model asks of one band of one channel, as energies in cells of time. */
class BandTarget
{
public:
    BandTarget(const BandDecay& band, const EarlyModel& early, const BandFilter& filter,
               double responseSeconds);

    /** Gives noise of power 1 the band's envelope, less the energy of the arrivals in this band. */
    void shapeNoise(Subband& noise, const Subband* arrivals) const;

    /** Scales each cell that ends after the given time to the energy that it should have. */
    void correct(Subband& drawn, double fromSeconds) const;

private:
    double riseAt(double seconds) const;

    DecayCurve curve;
    double riseStartSeconds, riseEndSeconds;
    bool hasOnset, isSilent;

    /** The first cell reaches back to minus infinity, to take in the filter's own ringing. */
    std::vector<double> edges, energies;
};
} // namespace tailfit
