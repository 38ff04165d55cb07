#pragma once

#include "Dsp/Fft.h"

#include <vector>

namespace tailfit
{
using ComplexSamples = AlignedVector<Complex>;

/** The linear model of a pair in one complex subband: wet = dry * taps + noise. The taps are
    independent Gaussians with known variances, and the noise is white. */
class SubbandSystem
{
public:
    /** The dry subband is the unscaled inverse transform of the bins. The first taps lie before
        time 0. */
    SubbandSystem(ComplexSamples dryBins, size_t numTaps, size_t numTapsBeforeOnset);

    /** The weight of each wet sample, from 0 to 1. Those outside the recording have 0. */
    std::vector<float> weights;

    /** Sets the taps' variances, the noise's, and the time in which the former fall by 10 dB. */
    void setPrior(std::vector<float> tapVariances, double noiseVariance, double tenDbTaps);

    /** Returns the transform of a response, with its onset at time 0. */
    ComplexSamples transferFunction(const ComplexSamples& taps) const;

    /** Returns the wet subband that a response gives. A gain for each bin is optional. */
    ComplexSamples predict(const ComplexSamples& taps, const ComplexSamples& gains = {}) const;

    /** Moves the taps towards their posterior mean, by preconditioned conjugate gradients. */
    void solve(const ComplexSamples& wet, ComplexSamples& taps, int maxIterations) const;

    /** The mean over frequency of the Wiener gain of a tap, and of its square. */
    struct WienerGain
    {
        double mean, meanSquare;
    };
    WienerGain wienerGain(double variance, size_t tap) const;

    double dryEnergy() const { return energy; }

private:
    /** Leaves the transform of a response in workBins. */
    void transformTaps(const ComplexSamples& taps) const;

    /** Leaves the wet subband that a response gives in workSamples. */
    void convolve(const ComplexSamples& taps, const ComplexSamples& gains = {}) const;

    /** Returns the correlation of the dry subband with the weighted workSamples, over the noise. */
    ComplexSamples correlate() const;
    ComplexSamples tapsOf(const ComplexSamples& samples) const;
    ComplexSamples precondition(const ComplexSamples& residual) const;

    void findHeardShares();

    ptrdiff_t numLeadTaps;
    ComplexFft fft;
    ComplexSamples dry, autocorrelation, dryPowerBins;

    /** These are reused, so only one thread may use an object at a time. Between the two ends of
        paddedTaps there are always zeros. */
    mutable ComplexSamples paddedTaps, workBins, workSamples;

    double energy = 0, noise = 1;
    std::vector<float> variances;

    /** The share of the dry sound that the weighted recording still holds at each tap's delay. */
    std::vector<float> heardShares;

    /** The dry spectrum over the noise, at the resolution of the preconditioner's frames. */
    std::vector<float> frameSpectrum, frameWindow;
    ComplexFft frameFft{1};
};
} // namespace tailfit
