#pragma once

#include "Dsp/Signal.h"
#include "Engine/Routing.h"

#include <map>

namespace tailfit::engine
{
/** A small copy of a response, for estimating its correlation with another. It holds every early
    sample and a regular subset of the later ones. */
class DecimatedResponse
{
public:
    DecimatedResponse(const Signal& response, const Routing& routing);

    DecimatedResponse withStart(const Signal& start, const Routing& routing) const;

    /** The inner product of two responses over a range of samples, divided by the energy of the
        weaker. It is 1 if one is a scaled or damped copy of the other and 0 if they are
        uncorrelated. It is clamped to the range from -0.5 to 1.

        With r as this value, crossfade gains of (cos x, sin x) / sqrt(1 + r sin 2x) give a power
        that is a weighted mean of the two powers, so the level has neither a bump nor a dip. */
    float correlation(const DecimatedResponse& other, size_t firstSample, size_t endSample) const;

private:
    /** The kept samples for each pair of input and output. */
    std::map<std::pair<size_t, size_t>, std::vector<float>> paths;
};
} // namespace tailfit::engine
