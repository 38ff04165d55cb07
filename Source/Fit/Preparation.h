#pragma once

#include "Fit/Fade.h"
#include "Model/Response.h"

namespace tailfit
{
/** A measurement in the one form that the estimators see, whatever the file's level, polarity,
    offset, padding, fade-out and hum were. */
struct PreparedResponse
{
    /** Starts leadSeconds before the onset, and peaks at +1. */
    Signal signal;

    /** The size of the file's peak. */
    double peak = 1;

    /** Above 0 if the signal was cut where it sank into its rounding: that noise's power, in the
        unit of a Slope's. */
    double roundingPower = 0;

    /** A fade-out that was undone, and the time from the onset to its start. */
    std::optional<FileFade> fade;
    double fadeStartSeconds = 0;

    /** True if there may be a fade-out that was left as it is. */
    bool isFadeSuspected = false;

    /** Dead channels are all zero. */
    std::vector<bool> isDead;

    Findings findings;
};

/** Throws Error if nothing but a constant is left. */
PreparedResponse prepare(const Signal& measured);
} // namespace tailfit
