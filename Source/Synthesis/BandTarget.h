#pragma once

#include "Dsp/FilterBank.h"
#include "Model/DecayCurve.h"

namespace tailfit
{
/** The gains that turn noise of unit power into a band's diffuse sound, between consecutive edges.
 */
struct NoiseEnvelope
{
    std::vector<double> edges, gains;
};

/** The energy that a model prescribes for one band of one channel, in each time cell. */
class BandTarget
{
public:
    /** A causal filter delays the echoes. */
    BandTarget(const BandDecay& band, std::span<const Echo> echoes, const EarlyModel& early,
               const BandFilter& filter, double filterDelaySeconds, double responseSeconds);

    std::span<const double> cellEdges() const { return edges; }

    /** The number of cells that end by the given time. */
    size_t numCellsUntil(double seconds) const;

    /** The energies of the discrete arrivals in each cell, if there are any, are subtracted from
        the band's own. */
    NoiseEnvelope noiseEnvelope(std::span<const double> arrivalEnergies) const;

    /** Returns the share of each cell's energy that arrivals with these energies leave. */
    std::vector<double> sharesLeftBy(std::span<const double> arrivalEnergies) const;

    /** Multiplies the energies of the first cells. */
    void scaleCells(std::span<const double> factors);

    /** Scales each cell that ends between the given times to its target energy. */
    void correct(Subband& drawn, double fromSeconds, double untilSeconds) const;

    /** The same for channels of one band, which all get the same gains, so that their coherence is
        unchanged. */
    static void correctTogether(std::span<const BandTarget> targets, std::span<Subband> drawn,
                                double fromSeconds, double untilSeconds);

private:
    /** Scales each subband by the gains that take the first cells from these energies to theirs. */
    void applyCorrection(std::vector<double> found, std::span<Subband> drawn,
                         double fromSeconds) const;
    double riseAt(double seconds) const;
    double diffuseFractionOf(size_t cell, std::span<const double> arrivalEnergies) const;

    DecayCurve curve;
    double riseStartSeconds, riseEndSeconds;
    bool hasOnset, isSilent;

    /** The exponent on a small correction, and how well the band resolves its decay, from 0 to 1.
     */
    double overRelaxation = 1, resolution = 1;

    /** The first cell starts at minus infinity, so that it includes the filter's pre-ringing. */
    std::vector<double> edges, energies;

    /** The factor by which the echoes changed each cell's energy. */
    std::vector<double> echoFactors;
};
} // namespace tailfit
