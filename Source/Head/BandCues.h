#pragma once

#include "Head/HeadFilters.h"

namespace tailfit
{
/** An equaliser changes no difference between the ears at any one frequency, but it does change
    which frequencies count most in a band. This gives a pair of responses back the differences that
    its bands had as measured, by small changes to the far ear. */
class BandCues
{
public:
    BandCues(size_t numBins, double binHzToUse);

    void restore(EarSpectra& equalised, const EarSpectra& measured) const;

private:
    /** A band's power gains, and the share of its trim that each bin gets. */
    struct Band
    {
        size_t firstBin = 0;
        std::vector<float> weights, shares;
    };

    struct Delay
    {
        /** Where the cross-correlation peaks, and how far that follows a trim. */
        double seconds, sensitivity;
    };

    /** Delays are positive if the right ear is later. */
    double roughDelaySeconds(const EarSpectra& ears) const;
    Delay delayNear(const EarSpectra& ears, const Band& band, double seconds) const;
    void restoreLevels(EarSpectra& equalised, const EarSpectra& measured, size_t farEar) const;

    double binHz;
    std::vector<Band> octaves;
    std::array<Band, 2> lowPasses;
};

/** Returns the coherence in each octave of a diffuse field, for pairs of responses that each stand
    for a share of the sphere. */
OctaveCoherences diffuseCoherences(std::span<const EarSpectra> pairs,
                                   std::span<const double> shares, double binHz);

/** The power gain of a third-order Butterworth octave filter. */
double octaveFilterPower(double hzOverCentreHz);

/** A triangle over two octaves. Those of neighbouring octaves add up to 1. */
double octaveTrimShare(double hzOverCentreHz);
} // namespace tailfit
