#pragma once

#include "Dsp/Signal.h"
#include "Engine/Routing.h"

#include <map>

namespace tailfit::engine
{
/** Enough of a response to tell how like another it is: its start, and a sample here and there. */
class Sketch
{
public:
    Sketch(const Signal& response, const Routing& routing);

    /** The inner product of two responses between two samples, over the energy of the weaker: 1 if
        one is the other scaled or damped, 0 if they are unrelated. From -0.5 to 1.

        With r as this value, gains of (cos x, sin x) / sqrt(1 + r sin 2x) give a power that is a
        weighted mean of the two powers, so a fade has neither a bump nor a dip. */
    float likeness(const Sketch& other, size_t firstSample, size_t endSample) const;

private:
    /** By input and output. */
    std::map<std::pair<size_t, size_t>, std::vector<float>> paths;
};
} // namespace tailfit::engine
