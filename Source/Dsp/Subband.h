#pragma once

#include "Dsp/Fft.h"

#include <span>
#include <vector>

namespace tailfit
{
/** One band of a response as a decimated complex signal. |sample|^2 is power in squared gain per
    second, so a unit impulse has energy 1 in every band. */
struct Subband
{
    AlignedVector<Complex> samples;
    double sampleRate = 1;
    double firstSeconds = 0;

    /** Fractional, and clamped to the samples: sample n covers positions n to n + 1. */
    double positionOf(double seconds) const;
    size_t indexOf(double seconds) const;

    /** The energy in each cell between rising edges. */
    std::vector<double> energies(std::span<const double> edgesSeconds) const;

    /** Multiplies each cell by its gain, and everything outside the cells by 0. */
    void scale(std::span<const double> edgesSeconds, std::span<const double> gains);
};

/** Cells that widen with time: the width at time t after their start is step * (knee + t). */
struct CellSpacing
{
    double kneeSeconds = 0.01;
    double step = 0.08;

    /** As fine as a band of this width can resolve, and no finer than the given time. */
    static CellSpacing forBandwidth(double bandwidthHz, double finestSeconds = 0.001);

    /** At least one cell, and the last one reaches the end or passes it. */
    std::vector<double> edges(double startSeconds, double endSeconds) const;
};
} // namespace tailfit
