#pragma once

/* The Capture layer measures a room with an exponential sine sweep (Farina 2000).

       const auto sweep = makeSweep();
       // Play the sweep in the room, and record it.
       const auto capture = deconvolve(recording, sweep);
       const Signal& response = capture.response;
*/

#include "Dsp/Progress.h"
#include "Dsp/Signal.h"
#include "Model/Finding.h"

#include <optional>

namespace tailfit
{
struct DeconvolveOptions
{
    /** The response's length. 0 keeps the decay and some of the noise after it. */
    double seconds = 0;
};

/** An impulse response recovered from a recorded sweep, with measures of the recording's
    quality. */
struct Capture
{
    /** The response has the recording's true rate and its channels, and starts just before the
       earliest arrival. It is not normalised: a recording equal to the sweep gives 0 dB throughout
       the swept band. */
    Signal response;

    /** How many sweeps were used, and from how many loudspeaker positions. With two positions, the
        response has the recording's channels for the first, and then for the second. */
    size_t numSweeps = 1, numPositions = 1;

    /** The part of the sweep's range that the recording holds. */
    double lowHz = 0, highHz = 0;

    /** The delay of the first sweep in the recording, relative to the sweep file. */
    double delaySeconds = 0;

    /** The recording's highest sample in dBFS. */
    double peakDb = 0;
    bool clipped = false;

    /** The peak-to-noise ratio above 200 Hz, in 20 ms blocks, of the worst channel that has
        signal. */
    double rangeDb = 0;

    /** The energy of the harmonics relative to the response. It is empty if they are below the
        noise. */
    std::optional<double> distortionDb;

    /** Notes say what was found, and warnings how to measure better. */
    Findings findings;
};

/** Deconvolves a recording. The sweep may come from any program, at any rate and with silence
    around it; its loudest channel is used. Repeats of it are averaged. Throws Error if it is not a
   sweep or is not in the recording. */
Capture deconvolve(const Signal& recording, const Signal& sweep,
                   const DeconvolveOptions& options = {}, const Progress& progress = {});
} // namespace tailfit
