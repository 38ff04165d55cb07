#pragma once

#include "Playback/Request.h"

namespace tailfit
{
/** A piece of a response's early part, which is heard from one direction. */
struct EarlyArrival
{
    /** It fades in around the first sample, and out around the second. */
    size_t start, end;
    Vector3 direction;

    /** The time of its strongest sample after the onset. */
    double seconds;
};

/** The direction of a request's direct sound, which is straight ahead unless the room knows
    better. */
Vector3 sourceDirection(const ResponseRequest& request);

/** Cuts a mono reverberation from its start up to a sample into arrivals, at its quietest moments.
    One that holds a reflection of known direction comes from there. The others are spread around
    the horizon, alike for every seed. */
std::vector<EarlyArrival> earlyArrivals(const Signal& reverberant, double onsetSeconds, size_t end,
                                        const ResponseRequest& request);

/** The crossfade between two arrivals lasts this long. A shorter one spreads bass into the treble,
    and a longer one blurs reflections together. */
inline constexpr double arrivalFadeSeconds = 0.001;
} // namespace tailfit
