#pragma once

#include <vector>

namespace tailfit
{
/** One exponential decay. Power is squared gain per second, so it is the same at any sample rate:
    its integral over time is the mean of |H(f)|^2 in the band. */
struct Slope
{
    double power = 0;
    double t60Seconds = 1;
};

/** What the slopes leave over: build-up, slap-back, flutter. It is the spectrum of an ARMA model of
    the band's frequency response (Leglaive, Badeau and Richard 2016), read along the warped time
    w = pi * ln(1 + t / knee) / ln(1 + span / knee):

        r(t) = (gain * |MA(w)|^2 / |AR(w)|^2) ^ exponent,  and 1 after the span.

    Multiplying knee and span by one factor stretches it in time. */
struct Envelope
{
    double kneeSeconds = 0.01;
    double spanSeconds = 0;
    double gain = 1;
    double exponent = 1;

    /** The AR part as reflection coefficients, each inside (-1, 1). */
    std::vector<double> lattice;

    /** The MA polynomial without its leading 1. */
    std::vector<double> movingAverage;
};

/** Power against time in one band of one channel: the sum of the slopes times every envelope. */
struct BandDecay
{
    /** One to three, or none for a silent band. */
    std::vector<Slope> slopes;

    /** One from a fit, none in a designed room, several after edits. */
    std::vector<Envelope> envelopes;

    /** The energy up to startSeconds, which is mostly the direct sound. Slopes and envelopes count
        their time from startSeconds. Both are 0 where the direct sound is an added Reflection. */
    double onsetEnergy = 0;
    double startSeconds = 0;

    /** The measurement's noise, in the slopes' unit. It is for display and is never drawn. */
    double noisePower = 0;
};
} // namespace tailfit
