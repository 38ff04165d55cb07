#pragma once

#include "Fit/Subband/PiecewiseDecay.h"
#include "Fit/Subband/PowerCells.h"
#include "Model/BandDecay.h"

namespace tailfit
{
/** One band of one channel, on its way from samples to a BandDecay. Times count from the onset. */
class BandFit
{
public:
    /** Pools the band's power up to the end of the usable data. The subband must outlive this. */
    BandFit(const Subband& measured, const BandFilter& filter, const MeasurementLimits& limits);

    const PowerCells& powerCells() const { return cells; }

    /** Takes the band's part of a joint fit. All functions below need it. */
    void setDecay(const PiecewiseDecay& fitted);

    double roomPower(double seconds) const;
    double noisePower(double seconds) const;

    /** Returns false if the band holds only noise. */
    bool hasDecay() const { return rangeDb() > 0; }

    /** Returns how far the decay can be followed before noise or the file's end. */
    double rangeDb() const;

    /** Returns true if the file ends while the band is still above its noise. */
    bool isCutShort() const;

    /** Returns the time at which the band sinks into its noise or the data end. */
    double visibleSeconds() const;

    /** Returns the time at which the data end. */
    double endSeconds() const { return start + cells.edges.back(); }

    /** Returns the decay time over the last part of the decay that can be followed. */
    double lateT60Seconds() const;

    /** Returns the expected energy of the room alone in each cell, given the measurement. */
    std::vector<double> roomEnergies(std::span<const double> edgesSeconds) const;

    /** Expresses the decay as an onset, slopes and an envelope. */
    BandDecay finish() const;

    /** The direct sound and the filter's ringing last until this time. */
    double startSeconds() const { return start; }

private:
    /** Returns the time after the start at which the room falls to a factor times the noise. */
    double elapsedUntilNoise(double factor) const;
    std::vector<Slope> slopes(double envelopeElapsed) const;

    const Subband* subband;
    double bandwidthHz, start;
    PowerCells cells;
    PiecewiseDecay decay;
    PiecewiseCurve curve;
    double visibleElapsed = 0;
};
} // namespace tailfit
