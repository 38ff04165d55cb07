#pragma once

#include "Dsp/Progress.h"
#include "Playback/Request.h"

#include <vector>

namespace tailfit::ui
{
/** A response's power against time, summed over its channels, at any resolution. */
class LevelCurve
{
public:
    explicit LevelCurve(const Signal& response);

    /** Returns the level of the mean power in a window around a time. */
    double levelDb(double centreSeconds, double windowSeconds) const;
    double seconds() const;

    /** The time at which the remaining energy is 60 dB down. Reverse starts from there. */
    double audibleSeconds() const;

private:
    double remainingAt(double seconds) const;

    double stepSeconds = 0;

    /** The energy that is left after each step, down to a last value of 0. */
    std::vector<double> remaining;
};

/** A response as it is before Early, Tail, Direct, Attack, Gate and Reverse, with the times at
    which they act. */
struct UnshapedResponse
{
    /** This draws the response, so it is too slow for the message thread. */
    UnshapedResponse(const ResponseRequest& request, const Progress& progress);

    /** Returns a request without the controls that play no part. */
    static ResponseRequest keyOf(ResponseRequest request);

    LevelCurve curve;

    /** The mixing time, at which Early gives way to Tail, counts from the onset. */
    double onsetSeconds = 0, mixingSeconds = 0;

    /** The highest level of the smoothed curve, which is plotted as 0 dB. */
    double peakDb = 0;
};
} // namespace tailfit::ui
