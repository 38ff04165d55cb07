#pragma once

#include "Dsp/PaddedFft.h"
#include "Dsp/Signal.h"

namespace tailfit
{
/** A minimum-phase filter with given gains at the centres of the bands of Dsp/Bands.h. Higher bands
    get the last gain. */
class BandGainFilter
{
public:
    /** The decibels are multiplied by the amount. */
    BandGainFilter(std::span<const double> gainsDb, double amount, double sampleRate);

    void apply(std::span<Spectrum> spectra, double binHz) const;

    /** Filters a response whose onset is at leadSeconds. A short one is lengthened, so that the
        filter can ring out. */
    void apply(Signal& response) const;

private:
    double stepHz = 1;
    AlignedVector<Complex> gains;
};
} // namespace tailfit
