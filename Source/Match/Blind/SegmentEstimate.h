#pragma once

#include "Match/MatchBands.h"

#include <span>

namespace tailfit
{
/** What the regressor makes of a segment of one channel. */
struct SegmentEstimate
{
    struct Value
    {
        double mean = 0;

        /** The scale of the error that the regressor expects. */
        double error = 1;
    };

    struct Band
    {
        /** The natural logarithm of T30 in seconds, then C50 and the direct ratio in decibels. */
        std::array<Value, 3> values;

        /** How far the band's level rises over its floor. */
        double rangeDb = 0;
        bool isExcited = false;
    };

    std::array<Band, numMatchBands> bands;

    /** The log odds that the sound has no room around it. */
    double dryness = 0;

    /** The log odds that an expander, a gate or noise reduction has treated it. */
    double treatment = 0;
};

/** Takes a second or more at matchRate, at any level but not all zero. */
SegmentEstimate estimateSegment(std::span<const float> samples);
} // namespace tailfit
