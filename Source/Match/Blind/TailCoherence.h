#pragma once

#include "Match/MatchBands.h"

#include <span>

namespace tailfit
{
/** Measures how alike two channels are where only the room sounds: well below the level of a moment
    before, and still above the noise. */
class TailCoherence
{
public:
    /** Takes a segment of a second or more at matchRate. */
    void add(std::span<const float> left, std::span<const float> right);

    /** Returns the real part of the coherence. It is biased towards 0 where there is little
        evidence. */
    double inBand(size_t band) const;

private:
    struct Sums
    {
        double cross = 0, left = 0, right = 0;
    };
    std::array<Sums, numMatchBands> sums;
};
} // namespace tailfit
