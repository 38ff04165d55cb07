#pragma once

#include "Analysis/BandFilters.h"
#include "Match/MatchBands.h"

#include <Eigen/Core>

namespace tailfit
{
/** The power of each half octave of a segment, over any window. Before the segment it is the floor.
    After it, it is the mean, as if the sound went on. Times are in frames of 4 ms. */
class HalfOctaveEnvelopes
{
public:
    using Index = Eigen::Index;

    /** Half octaves are processed side by side, padded to a whole number of vectors. The lane after
        them holds the unfiltered sound, which is what an expander or a gate listens to. */
    using Lanes = Eigen::Array<float, 16, 1>;
    static constexpr Index numHalfOctaves = 2 * numMatchBands - 1, broadband = numHalfOctaves;

    static constexpr Index samplesPerFrame = 64;

    /** A window may reach this far past the segment's ends. */
    static constexpr Index framesBefore = 128, framesAfter = 640;

    static FilterBand halfOctave(Index lane);

    /** The samples have a mean power of 1. */
    explicit HalfOctaveEnvelopes(std::span<const float> samples);

    /** The result is at least lowestPower. */
    Lanes power(Index from, Index to) const { return exactPower(from, to) + lowestPower; }

    Lanes exactPower(Index from, Index to) const
    {
        return (sums.col(framesBefore + to) - sums.col(framesBefore + from)).cast<float>() /
               static_cast<float>(to - from);
    }

    /** Returns the mean square of the energies of single milliseconds over their squared mean.
        Glottal pulses and clicks raise it, and reverberation lowers it. */
    float peakinessDb(Index lane, Index from, Index to) const;

    Index numFrames;
    Lanes floor, peak, lowestPower = Lanes::Zero();

    /** The floor away from the quietest place, which may be a dropout or an edit. */
    Lanes secondFloor;

    /** The highest unfiltered power of two frames. */
    float loudest = 0;

    /** How far the unfiltered level falls within 12 ms of each frame, after it was held. Only a dry
        sound or a cut falls far. */
    Eigen::ArrayXf stopsDb;

private:
    void findFloorsAndPeak();
    void findStops();

    Eigen::Array<float, 16, Eigen::Dynamic> blocks;
    Eigen::Array<double, 16, Eigen::Dynamic> sums;
};
} // namespace tailfit
