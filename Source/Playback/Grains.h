#pragma once

#include "Dsp/Signal.h"

#include <functional>

namespace tailfit
{
/** Cuts the early part of a response into grains of a few milliseconds, which can be moved in time
    without changing their pitch. The cuts lie at the quietest moments, so that reflections stay
    whole, and are the same in every channel, so that each reflection keeps its direction. */
class Grains
{
public:
    /** The response has its onset at leadSeconds. All that follows endSeconds is one grain. */
    Grains(const Signal& response, double endSeconds);

    /** Delays each grain of one channel by delayAt(t), where t is the time of its strongest sample
        after the onset. A negative delay never moves a grain before the onset. The length stays.
        A grain is scaled by gainAt(t), if that is given. */
    void move(std::vector<float>& samples, const std::function<double(double)>& delayAt,
              const std::function<double(double)>& gainAt = {}) const;

private:
    struct Grain
    {
        /** The sample at which it starts to fade in. The one before it fades out there. */
        size_t start;
        double peakSeconds;
    };

    double rate;
    size_t fadeSamples;
    std::vector<Grain> grains;
};
} // namespace tailfit
