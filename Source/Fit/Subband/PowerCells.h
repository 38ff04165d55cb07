#pragma once

#include "Dsp/FilterBank.h"

namespace tailfit
{
/** A band's mean power in cells of time. Each is Gamma distributed about the model's. */
struct PowerCells
{
    /** One more than there are cells, in seconds from the band's start. */
    std::vector<double> edges;
    std::vector<double> powers;

    /** Each cell's shape parameter: its degrees of freedom, reduced for the model's misfit. */
    std::vector<double> weights;

    /** Noise that is known to be there, and so is no part of a fit. */
    double knownNoisePower = 0;
    double centreHz = 0;

    /** If the data end where a fade-out was found, the time from there to the file's end. */
    double fadeSeconds = 0;

    /** True if the data end in a fade-out that was undone. */
    bool isRestored = false;

    bool isFaded() const { return fadeSeconds > 0; }

    /** Returns the part of the noise's fall in level that is still to come, from 1 at the start to
        0 at the end. In a faded file it has the shape of a fade that reaches silence at the file's
        end, and otherwise it is linear. */
    double noiseFallAfter(double seconds) const;

    double centreOf(size_t cell) const { return (edges[cell] + edges[cell + 1]) / 2; }

    /** Returns each power averaged with its neighbours, over enough cells to be steady. */
    std::vector<double> smoothedPowers() const;

    /** Returns the lowest smoothed power in the second half of the time. */
    double floorPower() const;
};

/** What is known of a measurement before its decay is fitted. */
struct MeasurementLimits
{
    /** The data end at this time after the onset: at a fade-out, or else at the file's end. */
    double usableSeconds = 0;

    /** The time from there to the file's end. */
    double fadeSeconds = 0;

    /** The noise of rounding to few bits, in the unit of Slope::power. */
    double knownNoisePower = 0;

    /** True if the data end in a fade-out that was undone. */
    bool isRestored = false;
};

/** Returns how many independent complex values a stretch of a band holds. */
constexpr double degreesOfFreedom(double seconds, double bandwidthHz)
{
    return seconds * bandwidthHz;
}

/** Pools a band's power in cells that widen with time, from the start for the given length. */
PowerCells poolPowers(const Subband& subband, const BandFilter& filter, double startSeconds,
                      double lengthSeconds, const MeasurementLimits& limits);

/** Returns the mean of one band over channels. Each counts equally whatever its level, unless it
    is much noisier than the best. */
PowerCells meanOfChannels(std::span<const PowerCells* const> channels);
} // namespace tailfit
